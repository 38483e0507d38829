"""The rings' tables under one another, a row at a time, so that a region needs little memory."""

import csv
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from ringdike.runs.parts import Part, Stored, ring_keys
from ringdike.storage import csv_rows, read_json, replacing

Row = Mapping[str, str]

_ALONG_THE_DIKES = ("breach_", "dutch_rules", "return_periods")
"""These follow the layout. All others are ring by ring."""


def join_tables(targets: Iterable[str], floods: Iterable[str]) -> None:
    parts, assessment = list(map(Part, ring_keys())), read_json("work/assessment.json")
    place = {row["section"]: number for number, row in enumerate(assessment["layout"])}
    for target in map(Path, targets):
        files = [part.tables / target.name for part in parts]
        headings = [next(csv_rows(file)) for file in files]
        columns = list(dict.fromkeys(name for own in headings for name in own))
        rows: Iterable[Row] = _records(files)
        if target.stem == "warnings":
            rows = _warnings(rows, [assessment, *map(read_json, floods)])
        elif target.name.startswith(_ALONG_THE_DIKES):
            rows = sorted(rows, key=lambda row: place[row["section"]])
        elif all(own == columns for own in headings):
            _concatenate(files, target)
            continue
        _write(target, columns, rows)


def _warnings(rows: Iterable[Row], stored: Iterable[Stored]) -> list[Row]:
    """Those of the tables and the gauges, which several rings repeat, come once and first."""
    general = [text for own in stored for text in own["warnings"]]
    known = set(general)
    own = [row for row in rows if row["section"] or row["warning"] not in known]
    return [*({"warning": text} for text in general), *own]


def _records(files: Iterable[Path]) -> Iterator[dict[str, str]]:
    for rows in map(csv_rows, files):
        columns = next(rows)
        yield from (dict(zip(columns, row, strict=True)) for row in rows)


def _concatenate(files: Sequence[Path], target: Path) -> None:
    with replacing(target) as scratch, scratch.open("wb") as whole:
        for number, file in enumerate(files):
            with file.open("rb") as part:
                if number:
                    part.readline()
                shutil.copyfileobj(part, whole)


def _write(target: Path, columns: list[str], rows: Iterable[Row]) -> None:
    with replacing(target) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
