"""The JSON parts of a .stix archive, with errors that name the part and the key."""

import json
import re
import zlib
from dataclasses import dataclass
from math import inf, isfinite, nan
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError, Problem

REPAIR = "Correct it in D-Stability and save the file again."


@dataclass(frozen=True)
class Node:
    """A value in a part. A key that is missing gives a node without a value."""

    value: Any
    part: str
    place: str = ""

    def __getitem__(self, key: str) -> "Node":
        if self.value is not None and not isinstance(self.value, dict):
            raise self.refusal("must hold keys")
        return Node((self.value or {}).get(key), self.part, f"{self.place}.{key}".lstrip("."))

    def __bool__(self) -> bool:
        return bool(self.value)

    def each(self) -> list["Node"]:
        if self.value is not None and not isinstance(self.value, list):
            raise self.refusal("must be a list")
        entries = [(n, entry) for n, entry in enumerate(self.value or []) if entry is not None]
        return [Node(entry, self.part, f"{self.place}[{n}]") for n, entry in entries]

    @property
    def text(self) -> str:
        return "" if self.value is None else str(self.value)

    @property
    def is_number(self) -> bool:
        return isfinite(self._float())

    def number(self, low: float = -inf, high: float = inf) -> float:
        if not self.is_number:
            raise self.refusal("is missing, or is no number")
        if not low <= self._float() <= high:
            raise self.refusal(f"is {self._float():g}, outside {low:g} to {high:g}")
        return self._float()

    def point(self) -> tuple[float, float]:
        return self["X"].number(), self["Z"].number()

    def points(self, least: int = 1) -> Array:
        if len(self.each()) < least:
            raise self.refusal(f"needs {least} or more points")
        return np.array([point.point() for point in self.each()])

    def line(self, least: int = 1) -> Array:
        """Points from left to right, whichever way they were drawn."""
        points = self.points(least)
        points = points[::-1] if points[0, 0] > points[-1, 0] else points
        if (np.diff(points[:, 0]) < -1e-6).any():
            raise self.refusal("doubles back on itself")
        return np.column_stack([np.maximum.accumulate(points[:, 0]), points[:, 1]])

    def problem(self, what: str, remedy: str = REPAIR) -> Problem:
        return Problem(self.part, f"{self.place or 'it'} {what}", remedy)

    def refusal(self, what: str, remedy: str = REPAIR) -> InputError:
        return InputError(self.problem(what, remedy))

    def _float(self) -> float:
        try:
            return float(self.value)
        except (TypeError, ValueError, OverflowError):
            return nan


class Parts:
    """Every JSON part, by its folder. Entry names may use either slash and any letter case."""

    def __init__(self, archive: ZipFile, file: str) -> None:
        self.file = file
        self._folders: dict[str, list[Node]] = {}
        names = {name: name.replace("\\", "/").lower() for name in archive.namelist()}
        roots = [name for name in names.values() if name.rpartition("/")[2] == "soils.json"]
        if len(roots) != 1:
            message = "it is no D-Stability file: it does not hold exactly one soils.json"
            raise InputError(Problem(file, message, "Save it from D-Stability 2020 or later."))
        root = roots[0].removesuffix("soils.json")
        for entry in sorted(names, key=lambda entry: _sequence(names[entry])):
            name = names[entry].removeprefix(root)
            if name.endswith(".json") and names[entry].startswith(root):
                node = _read(archive, entry, f"{file}, {name}")
                self._folders.setdefault(name.partition("/")[0], []).append(node)

    def all(self, folder: str) -> list[Node]:
        return self._folders.get(folder, [])

    def find(self, folder: str, key: Node) -> Node | None:
        found = (part for part in self.all(folder) if key.text and part["Id"].text == key.text)
        return next(found, None)

    def get(self, folder: str, key: Node, optional: bool = False) -> Node:
        if optional and not key.text:
            return Node(None, key.part, key.place)
        if (part := self.find(folder, key)) is None:
            raise key.refusal(f"names nothing in {folder}/")
        return part


def _sequence(name: str) -> int:
    """Parts are numbered stage.json, stage_1.json, ..., stage_10.json."""
    match = re.search(r"_(\d{1,9})\.json$", name)
    return int(match[1]) if match else 0


def _read(archive: ZipFile, entry: str, part: str) -> Node:
    try:
        return Node(json.loads(archive.read(entry)), part)
    except (ValueError, BadZipFile, RuntimeError, EOFError, OSError, zlib.error) as error:
        raise InputError(Problem(part, f"it cannot be read ({error})", REPAIR)) from None
