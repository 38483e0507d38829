"""manifest.json: what a results folder holds, and what made it."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from operator import itemgetter
from pathlib import Path
from typing import Any

from ringdike.errors import InputError, Problem
from ringdike.support.files import BUILD, checksum, csv_rows, read_json, write_json

NAME = "manifest.json"
_SOLVED = ("section", "mechanism", "method")
_UNCHECKED = (BUILD, ".snakemake", "logs", NAME)


def files_in(folder: Path, paths: Iterable[str]) -> set[str]:
    """These files, and all files in these folders, relative to `folder`."""
    found = (file for path in paths for file in (folder / path, *(folder / path).rglob("*")))
    return {file.relative_to(folder).as_posix() for file in found if file.is_file()}


def write_manifest(folder: Path, files: Collection[str], seed: int) -> None:
    levels, warnings = (csv_rows(folder / f"tables/{n}.csv") for n in ("fragility", "warnings"))
    keys, headings = itemgetter(*map(next(levels).index, _SOLVED)), next(warnings)
    solvers: dict[str, dict[str, dict[str, int]]] = {}
    for (section, mechanism, method), count in sorted(Counter(map(keys, levels)).items()):
        solvers.setdefault(section, {}).setdefault(mechanism, {})[method] = count
    content = {
        "software": read_json(folder / "work/software.json"),
        "seed": seed,
        "solvers": solvers,
        "warnings": [dict(zip(headings, row, strict=True)) for row in warnings],
        "sha256": {name: checksum(folder / name) for name in sorted(files)},
    }
    write_json(folder / NAME, content, indent=1)


def read_manifest(folder: Path) -> Mapping[str, Any]:
    try:
        manifest = read_json(folder / NAME)
        return manifest | {"sha256": dict(manifest["sha256"])}
    except FileNotFoundError:
        message, remedy = "it is missing", "Give the folder of a run that has finished."
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        message, remedy = "it is damaged", "Restore it from a copy of the results."
    raise InputError(Problem(str(folder / NAME), message, remedy))


def differences(folder: Path) -> dict[str, list[str]]:
    listed = read_manifest(folder)["sha256"]
    there = files_in(folder, (own.name for own in folder.iterdir() if own.name not in _UNCHECKED))
    return {
        "changed": sorted(n for n in there & listed.keys() if checksum(folder / n) != listed[n]),
        "missing": sorted(listed.keys() - there),
        "added": sorted(there - listed.keys() - {"README.md"}),
    }
