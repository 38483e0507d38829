"""Collecting problems, so that a user sees all of them in one go."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ringdike.errors import InputError, Problem


@dataclass
class Findings:
    """Errors stop an assessment; warnings are reported with it."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(in_order(self.errors))


def in_order(problems: Iterable[Problem]) -> list[Problem]:
    """Each problem once, by file and row."""
    return sorted(dict.fromkeys(problems), key=lambda p: (p.file, p.row or 0))
