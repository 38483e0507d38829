"""Whether a value is measured, derived or assumed, and who says so."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ringdike.errors import suggest
from ringdike.inputs.tables.table import Row, Schema, Table
from ringdike.inputs.values.quantities import Entry
from ringdike.model.quantity import Quantity

NOT_STATED = "not stated"
_SERIES = {
    "profiles": "points",
    "borders": "points",
    "fragility": "points",
    "ageing_tests": "tests",
}
"""The tables in which a value comes from many rows, and what those are."""

Traced = list[tuple[str, dict[str, Entry]]]
"""The inputs of a section, under the name "", and then those of each of its scenarios."""


class Sources:
    """A row's own status and source, or else those that sources.csv gives its column or table."""

    def __init__(self, table: Table, schemas: list[Schema]) -> None:
        self.table = table
        self.rows = {(row["table"], row["column"]): row for row in table.rows if row.sound}
        columns = {schema.name: schema.columns for schema in schemas}
        for (name, column), row in self.rows.items():
            if column and column not in columns[name]:
                message = f"the table {name} has no column '{column}'"
                table.error(row, "column", message, suggest(column, columns[name]))

    def of(self, table: Table, row: Row, column: str) -> tuple[str, str]:
        """The status and the source of one cell, always from one and the same row."""
        if column in row.edited:
            return "assumed", "with_inputs"
        stated: Row | None = row
        if not (row["status"] or row["source"]):
            stated = self.rows.get((table.name, column)) or self.rows.get((table.name, None))
        status, source = (stated["status"], stated["source"]) if stated else (None, None)
        if not (status and source):
            message = "some values lack a status or a source; without a status they are assumed"
            remedy = f"Fill in the columns status and source, or add a row to {self.table.file}."
            table.warn(None, None, message, remedy)
        return status or "assumed", source or NOT_STATED

    def statuses(self, *tables: Table) -> list[str]:
        return sorted({self.of(table, row, "")[0] for table in tables for row in table.rows})


def provenance_table(
    traced: Mapping[str, Traced], sources: Sources, read_by: Mapping[str, Mapping[str, set[str]]]
) -> pd.DataFrame:
    records = [
        {"section": section, "quantity": name}
        | described(entry, sources)
        | {"scenario": scenario, "read_by": "; ".join(sorted(read_by[section].get(name, ())))}
        for section, trace in traced.items()
        for scenario, entries in trace
        for name, entry in entries.items()
    ]
    return pd.DataFrame(records).astype(dict.fromkeys(("shape", "low", "high"), float))


def described(entry: Entry, sources: Sources) -> dict[str, Any]:
    quantity = entry.quantity
    status, source = sources.of(entry.table, entry.row, entry.column)
    return (
        {"mean": quantity.mean, "sd": quantity.sd}
        | {"distribution": "fixed" if quantity.sd == 0 else quantity.distribution}
        | {"unit": entry.unit, "status": status, "source": source}
        | {
            "file": entry.table.file,
            "row": entry.row.line,
            "column": entry.table.titles.get(entry.column, entry.column),
            "typed": _SERIES.get(entry.table.name) or entry.row.typed.get(entry.column, ""),
        }
        | {"shape": quantity.shape, "low": quantity.low, "high": quantity.high}
        | _of_tests(quantity)
    )


def _of_tests(quantity: Quantity) -> dict[str, Any]:
    """Its shape is the degrees of freedom."""
    if not (quantity.degrees and quantity.possible):
        return {}
    name = "student" if quantity.distribution == "normal" else "log-student"
    low, high = quantity.possible
    return {"distribution": name, "shape": quantity.degrees, "low": low, "high": high}
