"""The rings' tables under one another, a row at a time, so that a region needs little memory."""

import csv
import shutil
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import IO

from ringdike.model.datum import by_gauge, off_datum, usual_and_highest
from ringdike.model.flood import Flood
from ringdike.model.region import Region
from ringdike.results.schema import ResultTable
from ringdike.support.files import csv_rows, opened

Row = Sequence[str]


def join_table(
    table: ResultTable,
    parts: Iterable[Path | IO[str]],
    region: Region,
    floods: Iterable[Flood],
    target: IO[str],
) -> None:
    columns, rows = table.headings, _rows(parts)
    if table.more:
        columns, rows = _widened(parts)
    elif table.along_the_dikes:
        place = {name: number for number, name in enumerate(region.sections)}
        rows = iter(sorted(rows, key=lambda row: place[row[0]]))
    elif table.name == "warnings":
        rows = _general_first(rows, general_warnings(region, floods))
    else:
        _copy(table, parts, target)
        return
    csv.writer(target, lineterminator="\n").writerows(chain([columns], rows))


def _copy(table: ResultTable, parts: Iterable[Path | IO[str]], target: IO[str]) -> None:
    """Rows that keep their order need not be read."""
    csv.writer(target, lineterminator="\n").writerow(table.headings)
    for part in parts:
        with opened(part) as file:
            file.readline()
            shutil.copyfileobj(file, target)


def general_warnings(region: Region, floods: Iterable[Flood]) -> list[str]:
    """Of the tables and the gauges."""
    found, places = list(region.warnings), by_gauge(region.layout)
    for flood in floods:
        found += flood.warnings
        if (line := flood.line) or flood.maxima:
            levels = usual_and_highest(*(line.levels, line.exceedance) if line else (flood.maxima,))
            own = off_datum(*levels, places.get(flood.gauge, []), f"gauge {flood.gauge}")
            found += map(str, own)
    return found


def _rows(parts: Iterable[Path | IO[str]]) -> Iterator[Row]:
    for rows in map(csv_rows, parts):
        next(rows)
        yield from rows


def _widened(parts: Iterable[Path | IO[str]]) -> tuple[list[str], Iterator[Row]]:
    """With the columns of all parts."""
    tables = [list(csv_rows(part)) for part in parts]
    columns = list(dict.fromkeys(name for own in tables for name in own[0]))
    records = (dict(zip(own[0], row, strict=True)) for own in tables for row in own[1:])
    return columns, ([record.get(name, "") for name in columns] for record in records)


def _general_first(rows: Iterable[Row], general: list[str]) -> Iterator[Row]:
    """Several rings repeat those, and they come once."""
    known = set(general)
    yield from (("", "", text) for text in general)
    yield from (row for row in rows if row[0] or row[2] not in known)
