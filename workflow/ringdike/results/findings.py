"""What the report says, worked out from the tables."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.loads.floods import Floods
from ringdike.loads.relation import relation_of
from ringdike.model.beta import failure_given
from ringdike.model.flood import Flood, FloodFit
from ringdike.model.region import Incident
from ringdike.model.sounding import ROUNDING, Column
from ringdike.results.store import Results, Row

WEAKEST = 5
_CELL = ["quantity", "file", "row", "column"]
STATUSES = ("measured", "derived", "assumed")


@dataclass(frozen=True)
class Ring:
    """One row of ring.csv, with the rows of other tables that belong to it."""

    number: int
    name: str
    result: Row
    sections: pd.DataFrame
    mechanisms: pd.DataFrame
    floods: list[Flood]

    @property
    def weakest(self) -> list[Row]:
        return self.ranked[:WEAKEST]

    @cached_property
    def ranked(self) -> list[Row]:
        """The sections that have a result, the weakest first."""
        by = "annual_probability" if self.floods else "design_beta"
        ranked = self.sections.dropna(subset=by).sort_values(
            by, ascending=not self.floods, kind="stable"
        )
        return records(ranked)

    @property
    def flood(self) -> Flood:
        """That of the reference gauge, in whose levels the ring's results are given."""
        return next(flood for flood in self.floods if flood.gauge == self.result["gauge"])


def records(table: pd.DataFrame) -> list[Row]:
    return table.to_dict("records")


def rings(results: Results) -> list[Ring]:
    found = []
    layout, mechanisms = results.table("sections"), results.table("mechanisms")
    mechanisms = mechanisms.assign(ring=mechanisms.section.map(layout.set_index("section").ring))
    sections_of, mechanisms_of = layout.groupby("ring"), mechanisms.groupby("ring")
    for number, row in enumerate(records(results.table("ring")), start=1):
        sections, own = (of.get_group(row["ring"]) for of in (sections_of, mechanisms_of))
        floods = [results.floods[gauge] for gauge in sections.gauge.unique() if gauge]
        found.append(Ring(number, row["ring"], row, sections, own, floods))
    return found


def weakest_first(results: Results, count: int) -> list[Row]:
    """The sections of all rings: by annual β, or without a gauge by β at the grading level."""
    sections = results.table("sections").dropna(subset="design_beta")
    return records(sections.sort_values(["beta", "design_beta"], kind="stable").head(count))


def input_counts(results: Results, ring: Ring) -> dict[str, int]:
    """By status. A value that many sections share counts once."""
    inputs = results.table("inputs")
    own = inputs[inputs.section.isin([*ring.sections.section, ""])]
    counts = own.drop_duplicates(_CELL).status.value_counts()
    return dict.fromkeys(STATUSES, 0) | {str(k): int(n) for k, n in counts.items()}


def section_inputs(results: Results, section: str) -> list[Row]:
    """A value that several scenarios share is listed once, with their names."""
    cells: dict[tuple[str, ...], list[Row]] = {}
    for row in results.rows("inputs", section):
        cells.setdefault(tuple(row[key] for key in _CELL), []).append(row)
    names = ([row["scenario"] for row in rows] for rows in cells.values())
    return [
        rows[0] | {"scenario": ", ".join(own) * all(own)}
        for rows, own in zip(cells.values(), names, strict=True)
    ]


def nearest(levels: Any, level: float) -> int:
    return int(np.abs(np.asarray(levels) - level).argmin())


def influences(results: Results, section: Row) -> list[Row]:
    """The variables of the governing mechanism at the stored level nearest the grading level,
    each with its share α² of the uncertainty and its input row, largest first."""
    name = section["section"]
    table, inputs = (results.columns(own, name) for own in ("influence", "inputs"))
    levels, own = table["water_level_m"], table["mechanism"] == section["governing_mechanism"]
    if not own.any():
        return []
    level = levels[own][nearest(levels[own], section["grading_level_m"])]
    own &= levels == level
    pairs = zip(inputs["quantity"], inputs["status"], strict=True)
    stated = dict(sorted(pairs, reverse=True))  # assumed, if it is so in any scenario
    rows = [
        {"variable": variable, "alpha": alpha, "share": alpha**2, "water_level_m": level}
        | {"status": stated.get(variable, "")}
        for variable, alpha in zip(table["variable"][own], table["alpha"][own], strict=True)
    ]
    return sorted(rows, key=lambda row: -row["share"])


def incidents(results: Results, ring: Ring, dike: str) -> list[Incident]:
    """Those on this dike, unless they lie in a section of another ring."""
    own = {None, *ring.sections.section}
    return [site for site in results.region.incidents if site.dike == dike and site.section in own]


def soundings(results: Results, ring: Ring, dike: str) -> list[Column]:
    """Those along this ring's part of the dike."""
    own = ring.sections[ring.sections.dike == dike]
    start, end = own.from_m.min() - ROUNDING, own.to_m.max() + ROUNDING
    return [c for c in results.region.soundings if c.dike == dike and start <= c.chainage_m <= end]


def failure_by_level(fragility: pd.DataFrame, fit: FloodFit) -> tuple[Array, Array]:
    """Gauge levels, and the share of the ring's annual probability from floods up to each."""
    levels = np.union1d(fragility.gauge_level_m, fit.levels)
    given = np.interp(levels, fragility.gauge_level_m, fragility.probability)
    steps = -np.diff(np.r_[1.0, fit.curve.exceedance_at(levels)])
    summed = np.cumsum(steps * np.r_[given[0], (given[:-1] + given[1:]) / 2])
    return levels, summed / max(summed[-1], 1e-300)


def median_failure_level(results: Results, ring: Ring) -> float:
    """The gauge level above which floods cause half of the ring's annual probability."""
    fragility = results.table("ring_fragility", ring=ring.name)
    levels, share = failure_by_level(fragility, ring.flood.fit)
    return float(np.interp(0.5, share, levels))


def dry_probability(results: Results, ring: Ring) -> float | None:
    """The probability of failure without a flood, if it is a tenth of the result or more."""
    lowest = float(results.table("ring_fragility", ring=ring.name).probability.iloc[0])
    return lowest if lowest >= max(0.1 * ring.result["annual_probability"], 1e-9) else None


def breach_probabilities(ring: Ring) -> list[Row]:
    """The mechanisms whose failure is taken not always to flood the ring."""
    reduced = ring.mechanisms[ring.mechanisms.breach_probability < 1]
    return records(reduced[["mechanism", "breach_probability"]].drop_duplicates())


def breach_bases(ring: Ring) -> list[Row]:
    """For each mechanism whose first damage need not be a breach, what stands between them where a
    breach is likeliest, and whether that `varies` along the ring."""
    rows = ring.mechanisms[ring.mechanisms.breach_basis.fillna("") != ""]
    kinds = rows.groupby("mechanism").breach_basis.nunique()
    first = rows.sort_values("beta", kind="stable").drop_duplicates("mechanism")
    return records(first.assign(varies=first.mechanism.map(kinds) > 1))


def grouped(table: pd.DataFrame, *keys: str) -> list[Row]:
    """One entry for rows that differ only in their section, with the list of those sections."""
    return [
        dict(zip(keys, values, strict=True)) | {"sections": [s for s in rows.section if s]}
        for values, rows in table.groupby(list(keys), sort=False)
    ]


def shortfalls(results: Results, ring: Ring) -> list[Row]:
    """The sections graded B or C, the weakest first, each with its rows of schemes.csv."""
    found = ({"schemes": results.rows("schemes", row["section"])} | row for row in ring.ranked)
    return [row for row in found if row["schemes"]]


def by_section(ring: Ring) -> dict[str, dict[str, Row]]:
    """The rows of mechanisms.csv by section, then by mechanism."""
    found: dict[str, dict[str, Row]] = {name: {} for name in ring.sections.section}
    for row in records(ring.mechanisms):
        found[row["section"]][row["mechanism"]] = row
    return found


def failure_at(results: Results, ring: Ring, level: float) -> float:
    """The probability that the ring fails at a gauge level, linear in β between stored levels."""
    table = results.table("ring_fragility", ring=ring.name)
    return float(failure_given(np.array(level), table.gauge_level_m, table.probability))


def danger_at_gauge(results: Results, ring: Ring) -> dict[str, float]:
    """By section, the level at the ring's gauge at which the water reaches its danger level."""
    floods, modelled = Floods(ring.result["gauge"], results.flood_curves), results.region.modelled
    found: dict[str, float] = {}
    for gauge, rows in ring.sections.groupby("gauge") if ring.floods else ():
        at_own = [
            relation_of(row.level_offset_m, modelled.get(row.section)).gauge_at(row.danger_level_m)
            for row in rows.itertuples()
        ]
        found |= dict(zip(rows.section, floods.at_reference(gauge, np.array(at_own)), strict=True))
    return found
