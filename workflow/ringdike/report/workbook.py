"""All tables in one Excel workbook.

openpyxl writes the workbook with its headings. The rows are then streamed into each sheet, which
is some twenty times as fast as cell by cell, and a region has millions of them.
"""

import io
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from ringdike.results.tables import TABLES
from ringdike.support.files import csv_rows, replacing

_MOST_ROWS = 1_048_575
_MOST_LETTERS = 32_767
_END = "</sheetData>"
_DATES = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_is_number = re.compile(r"-?\d+(\.\d+)?(e[-+]\d+)?", re.ASCII).fullmatch


def write_workbook(tables: Iterable[str | Path], path: str | Path) -> None:
    book, sheets = Workbook(), {}
    book.remove(book.active)
    for number, file in enumerate(map(Path, tables), start=1):
        sheet, rows = book.create_sheet(file.stem), csv_rows(file)
        headings = next(rows)
        if (count := sum(1 for _ in islice(rows, _MOST_ROWS + 1))) > _MOST_ROWS:
            sheet.append([f"Too many rows for a sheet: see tables/{file.name}"])
            continue
        sheet.freeze_panes = "B2"
        sheet.append(headings)
        for cell in sheet[1]:
            cell.font, cell.data_type = Font(bold=True), "s"
            sheet.column_dimensions[cell.column_letter].width = max(len(cell.value) + 3, 14)
        extent = f"A1:{get_column_letter(len(headings))}{count + 1}"
        sheets[f"xl/worksheets/sheet{number}.xml"] = file, extent
    book.save(empty := io.BytesIO())
    with (
        replacing(path) as scratch,
        ZipFile(empty) as source,
        ZipFile(scratch, "w", ZIP_DEFLATED, compresslevel=4) as target,
    ):
        for name in source.namelist():
            if name not in sheets:  # `open` gives a part no date, and the file's own is left out
                with target.open(name, "w") as part:
                    part.write(_DATES.sub(b"", source.read(name)))
                continue
            (file, extent), (head, tail) = sheets[name], source.read(name).decode().split(_END)
            with io.TextIOWrapper(target.open(name, "w"), encoding="utf-8") as text:
                text.write(re.sub(r'(?<=<dimension ref=")[^"]*', extent, head))
                text.writelines(_rows(file))
                text.write(_END + tail)


def _rows(file: Path) -> Iterator[str]:
    rows, texts = csv_rows(file), TABLES[file.stem].of_kind("text")
    columns = [
        (get_column_letter(index), _text if name in texts else _value)
        for index, name in enumerate(next(rows), start=1)
    ]
    for number, row in enumerate(map(tuple, rows), start=2):
        line, pairs = str(number), zip(columns, row, strict=True)
        cells = [f'<c r="{letter}{line}"{kind(own)}</c>' for (letter, kind), own in pairs if own]
        yield f'<row r="{line}">{"".join(cells)}</row>'


def _value(cell: str) -> str:
    """Excel has no infinity, so that stays text."""
    if _is_number(cell):
        return f"><v>{cell}</v>"
    return f' t="b"><v>{cell == "True":d}</v>' if cell in ("True", "False") else _text(cell)


@lru_cache(10_000)
def _text(cell: str) -> str:
    """Never taken for a formula or an error."""
    plain = re.sub("[\ufffe\uffff]", " ", ILLEGAL_CHARACTERS_RE.sub(" ", cell))[:_MOST_LETTERS]
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(plain)}</t></is>'
