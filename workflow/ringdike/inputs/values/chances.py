"""The probabilities of possibilities that exclude each other."""

import math

from ringdike.inputs.tables.table import Row, Table

TOLERANCE = 0.01


def normalised(table: Table, rows: list[Row], what: str) -> list[float] | None:
    """The rows' probabilities, scaled to sum to 1. None, with an error, if they are far off."""
    if not table.readable or any(row["probability"] is None for row in rows):
        return None
    total = math.fsum(row["probability"] for row in rows)
    if round(abs(total - 1), 9) > TOLERANCE:
        lines = ", ".join(str(row.line) for row in rows)
        message = f"the probabilities of {what} sum to {total:.4g} (rows {lines})"
        table.error(rows[0], "probability", message, "Let them sum to 1.")
        return None
    return [float(f"{row['probability'] / total:.12g}") for row in rows]
