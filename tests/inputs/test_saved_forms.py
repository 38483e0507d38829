"""Every table of an assessment, saved as users save it, gives the same sections."""

import csv
import datetime
import io
import re
import zipfile

import pytest
from openpyxl import Workbook

from ringdike.errors import Findings
from ringdike.inputs.schemas import INCIDENTS, SOILS
from ringdike.inputs.tables import records
from ringdike.inputs.tables.table import read_table
from ringdike.support import limits

GAUGES = ("bridge", "ferry", "gauge")


def tables(case):
    for path in sorted(case.folder.glob("*.csv")):
        if path.stem not in GAUGES:
            yield path, list(csv.reader(io.StringIO(path.read_text("utf-8"))))


def text_of(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def typed(cell):
    """As a spreadsheet holds it."""
    return float(cell) if re.fullmatch(r"-?\d+\.?\d*(e-\d+)?", cell) else cell or None


def save_workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def commas(rows):
    return [[re.sub(r"(?<=\d)\.(?=\d)", ",", cell) for cell in row] for row in rows]


FORMS = {
    "utf-16": lambda rows: text_of(rows, "\t").encode("utf-16"),
    "gb18030": lambda rows: text_of([["堤防安全评价"], *rows]).encode("gb18030"),
    "latin-1": lambda rows: text_of([["Relevé général"], *rows]).encode("latin-1"),
    "decimal commas": lambda rows: text_of(commas(rows), ";").encode("utf-8-sig"),
    "title and gaps": lambda rows: text_of(
        [["Dike, as surveyed"], [], rows[0], [""] * len(rows[0]), *rows[1:], []]
    ).encode(),
    "capitals": lambda rows: text_of([[c.upper() for c in rows[0]], *rows[1:]]).encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.slow
def test_text_files(systems, form):
    clean = systems.read()
    for path, rows in tables(systems):
        path.write_bytes(FORMS[form](rows))
    saved = systems.read()
    assert saved.sections == clean.sections
    assert saved.layout.equals(clean.layout)


def test_a_workbook_for_each_table(systems):
    clean = systems.read()
    for path, rows in tables(systems):
        body = [[typed(cell) for cell in row] for row in rows]
        save_workbook(path.with_suffix(".xlsx"), Notes=[["Made in May"]], Blad1=[["Title"], *body])
        path.unlink()
    assert systems.read().sections == clean.sections


def test_one_workbook_for_all_tables_and_an_error_names_the_sheet(case):
    clean, sheets = case.read(), {}
    for path, rows in tables(case):
        sheets[path.stem.capitalize()] = [[typed(cell) for cell in row] for row in rows]
        case.replace("config.yaml", "  folder: .", f"  folder: .\n  {path.stem}: all.xlsx")
    save_workbook(case.folder / "all.xlsx", **sheets)
    assert case.read().sections == clean.sections
    sheets["Soils"][2][1] = "heavy"
    save_workbook(case.folder / "all.xlsx", **sheets)
    assert [(p.file, p.row) for p in case.problems()] == [("all.xlsx, sheet Soils", 3)]


def read(path, schema=SOILS):
    findings = Findings()
    return read_table(path, schema, findings).rows, [str(error) for error in findings.errors]


def test_what_a_workbook_holds_besides_text(tmp_path):
    path = tmp_path / "incidents.xlsx"
    rows = [["dike", "chainage_m", "kind", "date"], [7, 1.125, "1E5", datetime.date(1998, 4, 3)]]
    book = save_workbook(path, incidents=rows)
    book["incidents"]["A2"].number_format = "000"
    book.save(path)
    assert read(path, INCIDENTS)[0][0].values == {
        "dike": "007",
        "chainage_m": 1.125,
        "date": "1998-04-03",
        "kind": "1E5",
    }


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"a": [["soil", "cohesion_kpa"], ["clay", "=2+3"]]}, "formula in this cell has no value"),
        ({"a": [["soil", "cohesion_kpa"], ["clay", "#DIV/0!"]]}, "has no value (#DIV/0!)"),
        ({"a": [["soil", "cohesion_kpa"], ["clay", "1.500"]]}, "could mean 1.5 or 1500"),
        ({"a": [["soil", "cohesion_kpa"], ["clay", datetime.date(2026, 3, 8)]]}, "not a value"),
        ({"a": [["soil", "d70_mm"]], "b": [["soil", "cohesion_kpa"]]}, "could both be"),
    ],
)
def test_a_doubtful_workbook_is_refused(tmp_path, sheets, words):
    save_workbook(tmp_path / "soils.xlsx", **sheets)
    assert words in read(tmp_path / "soils.xlsx")[1][0]


def test_an_old_workbook_gets_a_remedy(tmp_path):
    (tmp_path / "soils.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    assert ".xlsx" in read(tmp_path / "soils.xls")[1][0]


def test_limits_on_size_expansion_and_rows(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 10**6)
    assert "the limit is 500 MB" in read(tmp_path / "huge.csv")[1][0]
    (tmp_path / "long.csv").write_text("soil\n" + "a\n" * records.MOST_TABLE_ROWS)
    assert "more than 1,000,000 rows" in read(tmp_path / "long.csv")[1][0]
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(3_000_000))
    monkeypatch.setattr(limits, "MOST_BYTES", 1_000_000)
    assert "unpacks to 3 MB" in read(tmp_path / "bomb.xlsx")[1][0]
