"""Fragility curves that were computed elsewhere, and stand in for a mechanism at a section."""

from collections.abc import Collection, Mapping
from itertools import pairwise
from statistics import NormalDist

from ringdike.config.mechanisms import MechanismOptions
from ringdike.errors import suggest
from ringdike.inputs.tables.table import Row, Table
from ringdike.inputs.values.quantities import Entry
from ringdike.model.beta import BETA_RANGE, beta_of
from ringdike.model.quantity import Quantity
from ringdike.model.region import ComparisonPoint
from ringdike.model.section import GivenCurve

_VALUES = ("cross_section_beta", "cross_section_probability", "beta", "probability")
"""The first that a curve has is used."""
_CERTAIN, _SAFE = BETA_RANGE
_SHARES = (0.001, 0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 0.999)
_FAR = 5.0
"""Metres beyond the dike's levels at which a curve suggests another datum."""

Curves = dict[str, dict[str, tuple[GivenCurve, Entry]]]
"""By section, then by mechanism."""


def points_of(levels: list[float], probabilities: list[float]) -> list[tuple[float, float]]:
    """Levels and β. A step from exactly 0 or to exactly 1 is linear in probability, since β has no
    value there."""
    points = list(zip(levels, probabilities, strict=True))
    for (h0, p0), (h1, p1) in pairwise(points[:]):
        if p0 != p1 and {p0, p1} & {0, 1}:
            points += [(round(h0 + t * (h1 - h0), 6), p0 + t * (p1 - p0)) for t in _SHARES]
    return [(level, float(beta_of(p))) for level, p in sorted(dict(points[::-1]).items())]


def read_curves(
    table: Table, sections: Table, mechanisms: Mapping[str, MechanismOptions]
) -> Curves:
    groups: dict[tuple[str, str], list[Row]] = {}
    for row in table.rows:
        if row["section"] and row["mechanism"]:
            groups.setdefault((row["section"], row["mechanism"]), []).append(row)
    curves: Curves = {}
    for (section, mechanism), rows in groups.items():
        _check_names(table, rows[0], sections, mechanisms)
        if all(row.sound for row in rows) and (column := _value_column(table, rows)):
            rows = sorted(rows, key=lambda row: row["water_level_m"])
            curve = _curve(table, rows, column)
            if curve.whole_section and mechanisms[mechanism].length_effect:
                message = "the curve is for the whole section, so length_effect would count twice"
                remedy = f"Give cross_section_{column}, or leave length_effect out."
                table.error(rows[0], column, message, remedy)
            entry = Entry(Quantity(0.0, 1.0, "normal"), "-", table, rows[0], column)
            curves.setdefault(section, {})[mechanism] = curve, entry
    return curves


def read_comparison(
    table: Table, sections: Table, mechanisms: Collection[str]
) -> tuple[ComparisonPoint, ...]:
    """Someone else's points, to draw beside a section's curves."""
    points = []
    for row in (row for row in table.rows if row.sound):
        _check_names(table, row, sections, [*mechanisms, "combined"])
        if (column := next((name for name in _VALUES if row[name] is not None), None)) is None:
            table.error(row, "probability", "the cell is empty", "Fill it in.")
            continue
        value = NormalDist().cdf(-row[column]) if column.endswith("beta") else row[column]
        place = row["section"], row["mechanism"], row["water_level_m"]
        points.append(ComparisonPoint(*place, value))
    return tuple(sorted(points))


def _check_names(table: Table, row: Row, sections: Table, mechanisms: Collection[str]) -> None:
    section, mechanism = row["section"], row["mechanism"]
    if sections.rows and sections.lacks("section", section):
        message = f"'{section}' is not in {sections.file}"
        table.error(row, "section", message, suggest(section, sections.names("section")))
    elif mechanism not in mechanisms:
        message = f"'{mechanism}' is not among the mechanisms of the configuration"
        table.error(row, "mechanism", message, suggest(mechanism, mechanisms))


def _value_column(table: Table, rows: list[Row]) -> str | None:
    column = next(
        (name for name in _VALUES if any(r[name] is not None for r in rows)), "probability"
    )
    for row in rows:
        if row[column] is None:
            table.error(row, column, "the cell is empty", "Give a curve in one column throughout.")
    if len(rows) < 2:
        table.error(rows[0], "water_level_m", "a curve has one level", "Give two or more.")
    return column if all(row.sound for row in rows) else None


def _curve(table: Table, rows: list[Row], column: str) -> GivenCurve:
    levels, values = ([row[name] for row in rows] for name in ("water_level_m", column))
    if column.endswith("beta"):
        points = list(zip(levels, values, strict=True))
    else:
        points = points_of(levels, values)
    if points[-1][1] > points[0][1] + 0.5 and points[0][1] == min(beta for _, beta in points):
        message = "by this curve the dike gets safer as the water rises"
        table.error(rows[-1], column, message, "Give the probability of failure, not of survival.")
    whole = not column.startswith("cross_section")
    variable = f"{rows[0]['section']}." * whole + f"{rows[0]['mechanism']}_curve"
    return GivenCurve(tuple(points), variable, whole)


def check_datum(curve: GivenCurve, entry: Entry, section: Row) -> None:
    low, high = curve.points[0][0], curve.points[-1][0]
    if low > section["crest_m"] + _FAR or high < section["land_level_m"]:
        message = (
            f"the curve runs from {low:g} to {high:g} m, but section {section['section']} from "
            f"{section['land_level_m']:g} to {section['crest_m']:g} m"
        )
        entry.table.error(entry.row, "water_level_m", message, "Use the datum of the sections.")
