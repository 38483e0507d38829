"""An uncertain value whose mean, spread or range stand in columns of their own."""

import math

from ringdike.inputs.tables import cells
from ringdike.inputs.tables.cells import CellError, Limits, Uncertain
from ringdike.inputs.tables.columns import Column


def _variation(cell: str) -> float:
    return cells.number(cell.removesuffix("%").strip()) / (100 if cell.endswith("%") else 1)


def statistic_column(column: Column, statistic: str) -> Column:
    """How the cells under such a heading are read."""
    if statistic in ("min", "max"):
        return Column(cells.number, limits=column.limits)
    return Column(_variation if statistic == "cov" else cells.number, limits=Limits(0, math.inf))


def joined(name: str, mean: Uncertain | None, given: dict[str, float]) -> Uncertain:
    """`given` holds the statistics that are filled in. Beside a spread, a range only checks."""
    ends = tuple(sorted({given[end] for end in ("min", "max") if end in given}))
    if ("min" in given) != ("max" in given):
        raise CellError("the range has only one end", "Fill in both, or neither.")
    if mean and (mean.sd or len(mean.values) != 1):
        raise CellError("the spread is in this cell and in another column", "Keep one of the two.")
    if mean and ends and not ends[0] <= mean.values[0] <= ends[-1]:
        raise CellError("the mean lies outside its range", "Check all three, and their units.")
    if not {"sd", "cov"} & set(given):
        return Uncertain(ends, mean=mean.values[0] if mean else None)
    if not mean:
        raise CellError("there is a spread, but no mean", "Fill it in.")
    if given.get("cov", 0) > (5 if "conductivity" in name or name == "value" else 1.5):
        remedy = f"If that is a percentage, write {given['cov']:g}%, or put (%) in the heading."
        raise CellError(f"a coefficient of variation of {given['cov']:g} is very large", remedy)
    sds = [given["sd"]] if "sd" in given else []
    sds += [given["cov"] * abs(mean.values[0])] if "cov" in given else []
    if not math.isclose(sds[0], sds[-1], rel_tol=0.1):
        raise CellError("the standard deviation and the variation disagree", "Keep one of the two.")
    return Uncertain(mean.values, cells.scaled(sds[0], 1.0))
