"""What a breach costs, weighted by its probability.

When several sections fail in one flood, the worst breach decides, so no flood counts twice.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.model.region import Consequence
from ringdike.results.tables import TABLES
from ringdike.ring.combine import Ring
from ringdike.ring.joint_year import Curves, JointYear
from ringdike.ring.quadrature import any_of

Consequences = Mapping[str, Consequence]
"""By section."""
Classes = tuple[Array, list[dict[str, Array]]]
"""Their values in each bin, and by mechanism the failure of that class or a worse one."""
KINDS = ("damage", "fatalities", "mortality")
MOST_CLASSES = 12
_FN_POINTS = 60
_NARROWEST = 0.03
"""Of a class that holds different values, in the logarithm."""
_PART_LEVELS = 32


def consequence_table(ring: Ring, consequences: Consequences, kind: str) -> Array | None:
    """(sections, flood bins); None if the table does not have this kind."""
    found = np.empty((len(ring.rows), len(ring.middles)))
    for own, row in zip(found, ring.rows, strict=True):
        given = consequences.get(row.section, Consequence(()))
        if not (values := getattr(given, kind)):
            return None
        level = ring.relation(row).level_at(ring.floods.at_gauge(row.gauge, ring.middles))
        own[:] = np.interp(level, given.water_level_m, values)
    return found


def classes(values: Array, most: int) -> tuple[Array, Array]:
    """Each section's class, 0 for the worst, and the classes' values in each bin.

    A class has the highest value of its own sections and of all milder ones. That is exact unless
    there are more than `most` different values, or two sections change order with the level.
    """
    distinct, rank = np.unique(-values.mean(axis=1), return_inverse=True)
    if len(distinct) > most:  # even steps in the logarithm, over at most a factor of 100
        steps = np.log(distinct[0] / np.minimum(distinct, distinct[0] / 100))
        width = max(steps[-1] / (most - 1e-9), _NARROWEST)
        rank = np.unique((steps / width).astype(int)[rank], return_inverse=True)[1]
    highest = [values[rank == k].max(axis=0) for k in range(rank.max(), -1, -1)]
    return rank, np.maximum.accumulate(highest)[::-1]


class Risk:
    def __init__(self, ring: Ring, consequences: Consequences) -> None:
        self.ring, self.consequences = ring, consequences
        self._failing = {tuple(ring.layout.section): ring.by_mechanism}
        self.banks = [Risk(bank, consequences) for bank in ring.banks] if ring.year else []

    def exceedance(self, kind: str) -> tuple[Array, Array] | None:
        """The classes' values, and the probability in each bin that a section of that class or a
        worse one fails."""
        if (found := self.by_class(kind)) is None:
            return None
        chances = [any_of([0 * self.ring.middles, *own.values()]) for own in found[1]]
        return found[0], np.maximum.accumulate(chances, axis=0)

    def by_class(self, kind: str) -> Classes | None:
        if (values := consequence_table(self.ring, self.consequences, kind)) is None:
            return None
        rank, sizes = classes(values, MOST_CLASSES)
        return sizes, [self.curves(self.ring.layout[rank <= k]) for k in range(len(sizes))]

    def expected(self, kind: str) -> float:
        """Per year."""
        if self.ring.year:
            return self._expected_of_rivers(self.ring.year, kind)
        return float(self.given_the_flood(kind) @ self.ring.weights)

    def given_the_flood(self, kind: str) -> Array:
        """What is expected in each of the flood's bins."""
        if (found := self.exceedance(kind)) is None:
            return np.nan * self.ring.middles
        return np.asarray((-np.diff(found[0], axis=0, append=0) * found[1]).sum(axis=0))

    def fn_curve(self) -> list[tuple[float, float]]:
        """Numbers of fatalities, each with the annual probability of at least so many."""
        if self.ring.year:
            rivers = self._of_rivers("fatalities")
            counts = _counts(np.concatenate([np.zeros(0), *(own.ravel() for own, _ in rivers)]))
            return [(n, self.ring.per_year(_at_least(rivers, n))) for n in counts]
        if (found := self.exceedance("fatalities")) is None:
            return []
        sizes, chances = found
        weights = self.ring.weights
        return [(n, (chances * (sizes >= n)).max(axis=0) @ weights) for n in _counts(sizes)]

    def _of_rivers(self, kind: str) -> list[Classes]:
        """Empty unless all have this kind."""
        found = [own for bank in self.banks if (own := bank.by_class(kind))]
        return found if len(found) == len(self.banks) else []

    def _expected_of_rivers(self, year: JointYear, kind: str) -> float:
        """The rivers' sum, less the milder breach of the years in which several have one."""
        if not (rivers := self._of_rivers(kind)):
            return np.nan
        values = np.concatenate([sizes for sizes, _ in rivers])
        steps = np.r_[0.0, _counts(values, values.max() / 1000)]
        curves = (_at_least(rivers, size) for size in (steps[:-1] + steps[1:]) / 2)
        common = [year.alone(own).sum() - year.annual(own) for own in curves]
        return float(sum(bank.expected(kind) for bank in self.banks) - np.diff(steps) @ common)

    def curves(self, layout: pd.DataFrame) -> dict[str, Array]:
        key = tuple(layout.section)
        if key not in self._failing:
            part = self.ring.part(layout, quadrature_levels=_PART_LEVELS)
            self._failing[key] = part.fragility(self.ring.middles)
        return self._failing[key]


def _counts(sizes: Array, least: float = 1.0) -> Array:
    """The different values, or even steps in their logarithm if they are many."""
    counts = np.unique(sizes[sizes > 0])
    if len(counts) > _FN_POINTS:
        return np.geomspace(max(counts[0], min(least, counts[-1])), counts[-1], _FN_POINTS)
    return counts


def _at_least(rivers: list[Classes], size: float) -> Curves:
    """Of a breach that has this consequence or a worse one."""
    found: list[dict[str, Array]] = [{} for _ in rivers]
    for own, (sizes, curves) in zip(found, rivers, strict=True):
        for values, by_mechanism in zip(sizes, curves, strict=True):
            for name, curve in by_mechanism.items():
                own[name] = np.maximum(own.get(name, 0.0), curve * (values >= size))
    return found


def risk_tables(ring: Ring, consequences: Consequences) -> dict[str, pd.DataFrame]:
    risk = Risk(ring, consequences)
    rows: list[Any] = [(ring.name, *map(risk.expected, KINDS))] if consequences else []
    points = [(ring.name, *point) for point in risk.fn_curve()]
    given = zip(ring.middles, *map(risk.given_the_flood, KINDS[:2]), strict=True)
    by_level = [(ring.name, *row) for row in given] if consequences else []
    found = {"risk": rows, "fn_curve": points, "risk_by_level": by_level}
    return {name: TABLES[name].of_rows(own) for name, own in found.items()}


def share_above(ring: Ring, simulated: Consequences) -> float:
    """Of the sections' annual probabilities, that of floods above the highest simulated level."""
    above = 0.0
    for own in ring.elements:
        top = simulated[own.stretch.section].water_level_m[-1]
        above += (own.given * (own.stretch.water_level(ring.middles) > top)) @ ring.weights
    return float(above / max(sum(own.annual for own in ring.elements), 1e-300))
