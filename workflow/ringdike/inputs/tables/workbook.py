"""The sheets of an Excel workbook, as rows of text."""

import datetime
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from ringdike.errors import InputError, Problem
from ringdike.support.limits import MOST_ROWS, check_count, check_file, open_archive

Sheet = list[list[str]]
"""Row 1 first. An empty row is there too, so that rows keep their numbers."""

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 50_000_000
UNCALCULATED = "#FORMULA!"
"""Stands for a formula whose value was never stored."""


class Numeral(str):
    """A cell that the workbook holds as a number, so that its decimal point is beyond doubt."""


class Percentage(Numeral):
    """A fraction that is shown in per cent."""


def is_workbook(path: Path) -> bool:
    check_file(path)
    try:
        with path.open("rb") as file:
            return file.read(4) in (b"PK\x03\x04", _OLD_EXCEL)
    except OSError as error:
        raise InputError(Problem(path.name, f"cannot be read: {error.strerror}")) from None


def read_sheets(path: Path) -> dict[str, Sheet]:
    """The visible sheets by name. Dates are ISO text, and formulas give their stored values."""
    remedy = "Save it as an Excel workbook (.xlsx) without a password, or as CSV."
    with path.open("rb") as file:
        if file.read(4) == _OLD_EXCEL:
            raise InputError(Problem(path.name, "an old or encrypted workbook", remedy))
    with open_archive(path) as archive:
        try:
            sheets = dict(_sheets(path, stored=True))
            parts = [name for name in archive.namelist() if "worksheets/" in name]
            if any(re.search(rb"[<:]f[ >]", archive.read(name)) for name in parts):
                _mark_uncalculated(sheets, dict(_sheets(path, stored=False)))
        except InputError:
            raise
        except Exception as error:  # a damaged workbook fails in any of its parsers
            message = f"cannot be read as a workbook ({error})"
            raise InputError(Problem(path.name, message, remedy)) from None
    return sheets


def _sheets(path: Path, stored: bool) -> Iterator[tuple[str, Sheet]]:
    from openpyxl import load_workbook

    cells = 0
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
        with closing(load_workbook(file, read_only=True, data_only=stored)) as book:
            for sheet in (s for s in book.worksheets if s.sheet_state == "visible"):
                sheet.reset_dimensions()  # some programs state them wrongly
                rows: Sheet = []
                for row in sheet.iter_rows():
                    rows.append([_text(cell) for cell in row])
                    check_count(path.name, len(rows), MOST_ROWS, "rows")
                    check_count(path.name, cells := cells + len(row), _MOST_CELLS, "cells")
                yield sheet.title, rows


class _EmptyResult(str):
    """A formula that gave no text, as =IF(A1="", "", A1) does."""


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return _EmptyResult() if cell.data_type in ("s", "str") else ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if isinstance(value, int) and re.fullmatch("00+", cell.number_format or ""):
        return Numeral(f"{value:0{len(cell.number_format)}d}")  # 7 shown as 007
    return (Percentage if "%" in (cell.number_format or "") else Numeral)(f"{value:.15g}")


def _mark_uncalculated(sheets: dict[str, Sheet], formulas: dict[str, Sheet]) -> None:
    for name, sheet in sheets.items():
        for row, typed in zip(sheet, formulas[name], strict=True):
            for i, cell in enumerate(row):
                if not cell and typed[i] and not isinstance(cell, _EmptyResult):
                    row[i] = UNCALCULATED
