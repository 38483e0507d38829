"""The one reader of tables: checks the header, parses the cells, and places each problem."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ringdike.errors import Findings, InputError, Problem, closest
from ringdike.inputs.tables import cells
from ringdike.inputs.tables.cells import CellError
from ringdike.inputs.tables.columns import Column, Schema, identifier, parse_cell
from ringdike.inputs.tables.headings import Heading, Headings, plain, with_units
from ringdike.inputs.tables.records import DELIMITERS, Record, Records, read_records
from ringdike.inputs.tables.statistics import joined, statistic_column
from ringdike.inputs.tables.workbook import Numeral
from ringdike.support.units import is_feet, split_unit

__all__ = ["DELIMITERS", "Column", "Row", "Schema", "Table", "identifier", "read_table"]

FREE_TEXT = {"remark", "remarks", "note", "notes", "comment", "comments"}
_SUBJECTS = (
    *("parameter", "sample", "measure", "section", "profile", "template", "soil", "quantity"),
    "dike",
)
"""The first of these columns that a row fills says what it is about."""


@dataclass
class Row:
    """Parsed cells. A blank or faulty cell is None; `sound` says that none is faulty.
    `edited` are the columns in which a program has replaced the file's cell, and `grouped` those
    whose decimals look like thousands. `typed` is each cell's text, with decimal points."""

    line: int
    values: dict[str, Any]
    sound: bool = True
    edited: frozenset[str] = frozenset()
    grouped: frozenset[str] = frozenset()
    typed: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)


@dataclass
class Table:
    """`readable` is false if rows are lost, so that what refers to them cannot be checked.

    `titles` holds the file's heading for a column that it names otherwise, and `scales` the factor
    of each that it gives in another unit. `unitless` are the lengths of which neither the heading
    nor the cells tell the unit, and `in_feet` is the heading of one that is in feet.
    """

    name: str
    file: str
    findings: Findings
    rows: list[Row] = field(default_factory=list)
    present: bool = True
    readable: bool = True
    titles: dict[str, str] = field(default_factory=dict)
    scales: dict[str, float] = field(default_factory=dict)
    unitless: tuple[str, ...] = ()
    in_feet: str = ""
    _groups: dict[str, dict[Any, list[Row]]] = field(default_factory=dict, init=False, repr=False)

    @property
    def sound(self) -> bool:
        return self.readable and all(row.sound for row in self.rows)

    def copy(self, findings: Findings) -> "Table":
        """One whose rows can be changed, and whose problems go elsewhere."""
        rows = [replace(row, values=dict(row.values)) for row in self.rows]
        return replace(self, findings=findings, rows=rows)

    def names(self, column: str) -> set[str]:
        return {row[column] for row in self.rows} - {None}

    def lacks(self, column: str, name: str) -> bool:
        """No row has this name, and none that was lost or left blank could have it."""
        return self.readable and not ({name, None} & self.grouped_by(column).keys())

    def grouped_by(self, column: str) -> dict[Any, list[Row]]:
        """The rows by their cell in a column of names, as these were when first asked for."""
        if column not in self._groups:
            groups = self._groups[column] = {}
            for row in self.rows:
                groups.setdefault(row[column], []).append(row)
        return self._groups[column]

    def error(self, row: Row | None, column: str | None, message: str, remedy: str = "") -> None:
        self.findings.errors.append(self._problem(row, column, message, remedy))
        if row:
            row.sound = False

    def warn(self, row: Row | None, column: str | None, message: str, remedy: str = "") -> None:
        self.findings.warnings.append(self._problem(row, column, message, remedy))

    def doubt(self, row: Row, column: str, message: str, remedy: str, value: object = None) -> None:
        """Of what is only unusual. Its name holds the value, so that accepting it lets no other
        value through, and no row number, so that rows may move."""
        subject = [str(row[own]) for own in _SUBJECTS if row[own] and own != column][:1]
        value = row[column] if value is None else value
        cell = "/".join([self.name, *subject, *[column] * (column != "value")])
        name = f"{cell}={cells.as_text(value, 3 if row[column] is None else 6)}"
        problem = self._problem(row, column, message, remedy)
        self.findings.warnings.append(replace(problem, name=name.replace(" ± ", "+-")))

    def _problem(self, row: Row | None, column: str | None, message: str, remedy: str) -> Problem:
        title = column and self.titles.get(column, column)
        return Problem(self.file, message, remedy, row.line if row else None, title)


@dataclass(frozen=True)
class _Field:
    """One column of the file, and how its cells are read."""

    index: int
    title: str
    heading: Heading
    column: Column


def read_table(path: Path, schema: Schema, findings: Findings) -> Table:
    """Whatever can be read of the file; its problems go to `findings`."""
    try:
        return table_of(read_records(path, schema, findings), schema, findings)
    except InputError as error:
        findings.errors += error.problems
        return Table(schema.name, path.name, findings, readable=False)


def table_of(records: Records, schema: Schema, findings: Findings) -> Table:
    table = Table(schema.name, records.file, findings)
    (head, titles), *rest = records.rows
    header = [identifier(title) for title in titles]
    if rest and (with_unit := with_units(titles, rest[0][1])):
        titles, rest = with_unit, rest[1:]
    fields = read_header(table, Row(head, {}), titles, schema)
    texts = list(rows_of_text(table, header, rest, records.delimiter))
    marks = marks_by_field(texts, fields, records.delimiter)
    table.rows = [parse_row(table, text, fields, marks) for text in texts]
    note_length_units(table, texts, fields)
    mark_thousands(table.rows, texts, fields, schema)
    if records.delimiter == ",":
        doubt_decimal_commas(table, texts, fields, header)
    lacking = {name for name, column in schema.columns.items() if column.required}
    lacking -= {field.heading.column for field in fields}
    for row in table.rows if lacking else ():
        row.sound = False
    if lacking.isdisjoint(schema.key):
        check_key(table, schema.key)
    return table


def read_header(table: Table, head: Row, titles: list[str], schema: Schema) -> list[_Field]:
    """The fields in the schema's order, each mean before its statistics."""
    headings = Headings(schema)
    found: dict[tuple[str, str], _Field] = {}
    unknown = []
    for index, title in enumerate(titles):
        if (heading := headings.meaning(title)) is None:
            unknown.append(plain(title))
            continue
        column = schema.columns[heading.column]
        column = statistic_column(column, heading.statistic) if heading.statistic else column
        shown = heading.column if plain(title) == heading.column else title
        field = _Field(index, shown, heading, column)
        if (first := found.setdefault((heading.column, heading.statistic), field)) is not field:
            also = f", also as '{first.title}'" * (first.title != shown)
            table.error(head, shown, f"the column appears twice{also}", "Keep one.")
    for theirs in schema.mapped.values():
        if plain(theirs) not in map(plain, titles):
            table.error(head, theirs, "the column is missing", "Check inputs.columns.")
    absent = [name for name in schema.columns if name not in {name for name, _ in found}]
    check_unknown(table, head, unknown, absent, schema, headings.stems)
    table.readable = head.sound
    fields = [_completed(field, found) for field in found.values()]
    table.titles = {f.heading.column: f.title for f in fields if not f.heading.statistic}
    table.scales = {
        f.heading.column: f.heading.scale or 1.0
        for f in sorted(fields, key=lambda f: not f.heading.statistic)
        if f.heading.scale != 1 and f.heading.statistic != "cov"
    }
    order = list(schema.columns)
    return sorted(fields, key=lambda f: (order.index(f.heading.column), f.heading.statistic))


def _completed(field: _Field, found: dict[tuple[str, str], _Field]) -> _Field:
    """A spread without a unit takes its mean's, and a mean may be blank beside a range."""
    heading, name = field.heading, field.heading.column
    if heading.scale is None:
        mean = found.get((name, ""))
        return replace(field, heading=replace(heading, scale=mean.heading.scale if mean else 1.0))
    if not heading.statistic and (name, "min") in found:
        return replace(field, column=replace(field.column, may_be_blank=True))
    return field


def check_unknown(
    table: Table,
    head: Row,
    unknown: list[str],
    absent: list[str],
    schema: Schema,
    stems: dict[str, str],
) -> None:
    """A heading that looks like an absent column's is an error, since its values would be lost."""
    for name in dict.fromkeys(unknown):
        if not name or name in FREE_TEXT:
            continue
        words = name.split("_")
        bare = [stems.get(part) for part in (name, "_".join(words[:-1]), "_".join(words[:-2]))]
        alike = [known for known in absent if digits(known) == digits(name)]  # d50 is not d70
        meant = closest(name, alike, cutoff=0.8) or next((n for n in bare if n in absent), None)
        if meant:
            absent.remove(meant)
            remedy = f"Did you mean '{meant}'? Mind its unit. If not, name it otherwise."
            table.error(head, name, "unknown column", remedy)
        else:
            table.warn(head, name, "unknown column, which is not used", "Check its name.")
    for name in absent:
        if schema.columns[name].required:
            remedy = "Add it to the header, or map your own heading in inputs.columns."
            table.error(head, name, "the column is missing", remedy)


def digits(name: str) -> list[str]:
    return re.findall(r"\d\d+", name)


def rows_of_text(
    table: Table, header: list[str], records: list[Record], delimiter: str
) -> Iterator[Record]:
    """The rows with data. An unquoted decimal comma shifts the cells, and shows as one more."""
    width = max(index for index, name in enumerate(header) if name) + 1
    records = [(line, record) for line, record in records if is_data(record, header)]
    usual = max(len(header), min((len(record) for _, record in records), default=0))
    short = []
    for line, record in records:
        split_number = delimiter == "," and re.search(r"(?<![.\d])\d+,\d", ",".join(record))
        if any(record[width:]) or (len(record) > usual and split_number):
            remedy = f"Put quotation marks around text that holds a '{delimiter}'"
            remedy += ", and write decimals with a point." if delimiter == "," else "."
            message = f"{len(record)} cells stand under {width} headings"
            table.error(Row(line, {}), None, message, remedy if delimiter else "Add a heading.")
            table.readable = False
            continue
        if len(record) < width and delimiter:
            short.append(Row(line, {}))
        yield line, record + [""] * (width - len(record))
    if short:
        message = f"{len(short)} row(s) have fewer cells than the header; the last count as blank"
        table.warn(short[0], None, message, "Check that no cell was dropped.")


def is_data(record: list[str], header: list[str]) -> bool:
    """Not an empty row, a ruled line, a comment or a repeat of the header."""
    if not any(re.search(r"[^\W_]", cell) for cell in record):
        return False
    if record[0].startswith("#") and not any(record[1:]):
        return False
    return identifier(record[0]) != header[0] or list(map(identifier, record)) != header


def marks_by_field(texts: list[Record], fields: list[_Field], delimiter: str) -> list[set[str]]:
    """The decimal marks that each column may be using.

    A column that shows none could follow the others, or the custom that goes with the delimiter.
    Text in a workbook follows no custom.
    """

    def typed(field: _Field) -> Iterator[str]:
        column = (row[field.index] for _, row in texts if field.column.is_numeric)
        return (cell for cell in column if not isinstance(cell, Numeral))

    shown = [cells.decimal_marks(typed(field)) for field in fields]
    in_table = {mark for marks in shown for mark in marks}
    customary = {"," if delimiter == ";" else "."} if delimiter else set()
    return [in_table if marks else in_table | customary for marks in shown]


def parse_row(table: Table, text: Record, fields: list[_Field], marks: list[set[str]]) -> Row:
    typed: dict[str, str] = {}
    row = Row(text[0], {}, typed=typed)
    statistics: dict[str, dict[str, float]] = {}
    for each, own in zip(fields, marks, strict=True):
        heading, cell = each.heading, text[1][each.index]
        try:
            value = parse_cell(cell, each.column, own, heading.scale or 1.0, heading.names_unit)
        except CellError as error:
            table.error(row, each.title, error.message, error.remedy)
            continue
        if cell:
            words = f"{heading.statistic} {_as_typed(cell, each.column, own)}".lstrip()
            typed[heading.column] = "; ".join(filter(None, (typed.get(heading.column), words)))
        if not heading.statistic:
            row.values[heading.column] = value
        elif value is None:
            row.values.setdefault(heading.column, None)
        else:
            statistics.setdefault(heading.column, {})[heading.statistic] = value
    for name, given in statistics.items() if row.sound else ():
        try:
            row.values[name] = joined(name, row[name], given)
        except CellError as error:
            table.error(row, name, error.message, error.remedy)
    return row


def _as_typed(cell: str, column: Column, marks: set[str]) -> str:
    with suppress(CellError):
        if column.is_numeric and "," in cell:
            return cells.with_decimal_points(cell, marks)
    return cell


def note_length_units(table: Table, texts: list[Record], fields: list[_Field]) -> None:
    for each in fields:
        heading = each.heading
        if heading.names_unit:
            if is_feet(heading.scale) and split_unit(heading.column)[1] == "m":
                table.in_feet = table.in_feet or each.title
            continue
        typed = [(row, text[each.index]) for row, (_, text) in zip(table.rows, texts, strict=True)]
        typed = [(row, cell) for row, cell in typed if row[heading.column]]  # zero has any unit
        others = [
            row for row, cell in typed if not cells.US_STATION.fullmatch(cell.replace(",", "."))
        ]
        if len(others) < len(typed):
            table.in_feet = table.in_feet or each.title
        if 0 < len(others) < len(typed):
            message = "other rows have stations in feet, such as 12+50, and this one has not"
            table.error(others[0], heading.column, message, "End the heading in _ft or _m.")
        elif any("+" not in cell[1:] for _, cell in typed):
            table.unitless += (heading.column,)


def mark_thousands(
    rows: list[Row], texts: list[Record], fields: list[_Field], schema: Schema
) -> None:
    """Nobody types 1.500 for one and a half, unless the whole column has three decimals."""
    for each in (each for each in fields if each.column.is_numeric and not each.heading.statistic):
        typed = [(row, text[each.index]) for row, (_, text) in zip(rows, texts, strict=True)]
        typed = [own for own in typed if re.fullmatch(r"-?\d+[.,]\d{3}", own[1])]
        doubtful = [
            row
            for row, cell in typed
            if cells.THREE_PLACES.fullmatch(cell) and cell[-1] == "0" and type(cell) is str
        ]
        for row in doubtful if len(doubtful) == len(typed) or schema.main == "value" else ():
            row.grouped |= {each.heading.column}


def doubt_decimal_commas(
    table: Table, texts: list[Record], fields: list[_Field], header: list[str]
) -> None:
    """The decimals of 3,5 fall into the next column, where a remark would hide them."""
    for each in fields:
        after = header[each.index + 1 : each.index + 2]
        if not (each.column.is_numeric and after and after[0] in {*FREE_TEXT, "source"}):
            continue
        for row, (_, text) in zip(table.rows, texts, strict=True):
            whole, rest = text[each.index : each.index + 2]
            is_split = re.fullmatch(r"[^.]*\d,\d{1,3}(\W[\W\d]*)?", f"{whole},{rest}")
            if row.sound and is_split:
                message = f"the value is read as {whole}, and '{rest}' as its {after[0]}"
                table.doubt(row, each.heading.column, message, f"Did you mean {whole}.{rest}?")


def check_key(table: Table, key: tuple[str, ...]) -> None:
    first: dict[tuple[Any, ...], Row] = {}
    for row in table.rows if key else ():
        values = tuple(row[column] for column in key)
        if values[0] is not None and first.setdefault(values, row) is not row:
            shown = " ".join(str(value) for value in values if value is not None)
            message = f"'{shown}' is also in row {first[values].line}"
            table.error(row, key[0], message, "Keep one of the two rows.")
