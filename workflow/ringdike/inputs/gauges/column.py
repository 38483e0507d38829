"""The cells of one column. Each distinct text is parsed once, so that a long series reads fast."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from ringdike.errors import InputError, Problem
from ringdike.inputs.gauges.source import Source
from ringdike.inputs.tables.cells import CellError

_MOST_PROBLEMS = 10
_Parsed = TypeVar("_Parsed")


@dataclass(frozen=True)
class Column:
    source: Source
    title: str
    rows: list[int]
    cells: list[str]

    def holding(self, cells: list[str]) -> "Column":
        return replace(self, cells=cells)

    def row_of(self, cell: str) -> int:
        return self.rows[self.cells.index(cell)]

    def error(self, cell: str, message: str, remedy: str) -> InputError:
        return self.source.error(message, remedy, self.row_of(cell), self.title)

    def parse(self, parser: Callable[[str], _Parsed]) -> dict[str, _Parsed]:
        """By text, or an InputError with the first faults."""
        parsed, problems = {}, list[Problem]()
        for cell in dict.fromkeys(self.cells):
            try:
                parsed[cell] = parser(cell)
            except CellError as error:
                problems += self.error(cell, error.message, error.remedy).problems
                if len(problems) == _MOST_PROBLEMS:
                    break
        if problems:
            raise InputError(problems)
        return parsed
