"""The river's discharge at each water level, on which scour depends."""

from itertools import pairwise

from ringdike.errors import suggest
from ringdike.inputs.tables.table import Row, Table

Rating = tuple[tuple[float, float], ...]


def read_discharges(table: Table, sections: Table) -> dict[str | None, Rating]:
    """By section. Rows without one hold for the sections that have none of their own."""
    groups: dict[str | None, list[Row]] = {}
    for row in table.rows if table.sound else ():
        groups.setdefault(row["section"], []).append(row)
    for name, rows in groups.items():
        rows.sort(key=lambda row: row["level_m"])
        if name and sections.rows and sections.lacks("section", name):
            message = f"'{name}' is not in {sections.file}"
            table.error(rows[0], "section", message, suggest(name, sections.names("section")))
        if len(rows) < 2:
            table.error(rows[0], "level_m", "there is only one level", "Give two or more.")
        for lower, upper in pairwise(rows):
            if (
                upper["level_m"] == lower["level_m"]
                or upper["discharge_m3_s"] < lower["discharge_m3_s"]
            ):
                message = f"level and discharge do not both rise from row {lower.line}"
                table.error(upper, "discharge_m3_s", message, "Check both rows.")
    return {
        name: tuple((row["level_m"], row["discharge_m3_s"]) for row in rows)
        for name, rows in groups.items()
    }
