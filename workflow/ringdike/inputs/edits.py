"""Cells of the table of sections that a program replaces, checked as the file's own are."""

from collections.abc import Iterable, Mapping

from ringdike.errors import Findings, Problem, suggest
from ringdike.inputs.tables.cells import CellError
from ringdike.inputs.tables.columns import parse_cell
from ringdike.inputs.tables.records import tidy
from ringdike.inputs.tables.table import Schema, Table

_PLACE = "with_inputs"


def edit_sections(
    table: Table, schema: Schema, names: Iterable[str] | None, values: Mapping[str, object]
) -> None:
    """At the named sections, or else at all. Raises every fault at once."""
    findings, known = Findings(), table.names("section")
    chosen = known if names is None else set(names)
    if not chosen:
        findings.errors.append(Problem(_PLACE, "no section is named", "Leave `section` out."))
    for name in sorted(chosen - known, key=str):
        message = f"there is no section {name!r}"
        findings.errors.append(
            Problem(_PLACE, message, suggest(str(name), known), column="section")
        )
    cells, typed = {}, {}
    for column, value in values.items():
        try:
            if column not in schema.columns:
                message = f"it is neither a parameter nor a column of {table.file}"
                raise CellError(message, suggest(column, schema.columns))
            text = typed[column] = "" if value is None else tidy(str(value))
            cells[column] = parse_cell(text, schema.columns[column], marks={"."})
        except CellError as error:
            findings.errors.append(Problem(_PLACE, error.message, error.remedy, column=column))
    findings.raise_errors()
    for row in table.rows:
        if row["section"] in chosen:
            row.values |= cells
            row.edited |= cells.keys()
            row.typed = {**row.typed, **typed}
