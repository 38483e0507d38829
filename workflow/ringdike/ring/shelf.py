"""The curves of a long ring, with most of their numbers in a temporary file and not in memory."""

import os
import pickle
import sys
import tempfile
import weakref
from array import array
from dataclasses import fields, replace
from typing import Any

from ringdike.model.curve import Curve, Outcome

_SHELVED = ("alpha", "design_values", "safety_factor", "error", "methods", "details", "changes")
_SHELVED_IF_GIVEN = ("growth", "slips")
_ORDER = (*_SHELVED, *_SHELVED_IF_GIVEN)
_ALIKE = ("rho_x", "distance", "variables")
"""Most sections have the same of these, so each is kept once."""


class Shelf:
    """Its file goes when the last of its curves does."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._borders, self._known = array("q", [0]), dict[tuple[Any, ...], Any]()

    def outcome(self, outcome: Outcome) -> Outcome:
        """The same, with curves that read from the shelf."""
        return replace(
            outcome,
            curve=self._curve(outcome.curve),
            notes=list(map(sys.intern, outcome.notes)),
            branches=[replace(own, curve=self._curve(own.curve)) for own in outcome.branches],
        )

    def read(self, number: int) -> Any:
        self._file.seek(start := self._borders[number])
        return pickle.loads(self._file.read(self._borders[number + 1] - start))

    def _curve(self, curve: Curve | None) -> Curve | None:
        if curve is None:
            return None
        kept: dict[str, Any] = {"shelf": self, "first": len(self._borders) - 1}
        self._write([pickle.dumps(getattr(curve, name), 5) for name in _ORDER])
        for name in (own.name for own in fields(curve) if own.name not in _SHELVED):
            value = getattr(curve, name)
            if name in _ALIKE:
                kept[name] = self._known.setdefault((name, *value), value)
            elif name not in _SHELVED_IF_GIVEN or value is None:
                kept[name] = value
        found = object.__new__(_ShelvedCurve)
        for name, value in kept.items():
            object.__setattr__(found, name, value)
        return found

    def _write(self, parts: list[bytes]) -> None:
        for part in parts:
            self._borders.append(self._borders[-1] + len(part))
        self._file.seek(0, os.SEEK_END)
        left = memoryview(b"".join(parts))
        while left:
            left = left[self._file.write(left) :]


class _OnTheShelf:
    """A field that is read anew each time, unless the curve has a value of its own."""

    def __init__(self, place: int) -> None:
        self.place = place

    def __get__(self, curve: Any, _: type) -> Any:
        return self if curve is None else curve.shelf.read(curve.first + self.place)


class _ShelvedCurve(Curve):
    """One that `replace` makes of it has all its fields in memory."""


for _place, _name in enumerate(_ORDER):
    setattr(_ShelvedCurve, _name, _OnTheShelf(_place))
