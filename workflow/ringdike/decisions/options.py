"""The measures that are open to each section of a ring, in the form that the search needs.

The search adds up hazards given the flood, each raised to a power that stands for the dependence
between sections: 1 for none, and high where the weakest decides. Each mechanism's power is fitted
to the ring as it is. Several rivers have only their floods in common. A plan's result comes from
the real ring.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ringdike.arrays import Array, Indices
from ringdike.decisions.risk import Consequences, classes, consequence_table
from ringdike.decisions.series import Series
from ringdike.model.curve import Outcome
from ringdike.ring.combine import Ring
from ringdike.ring.quadrature import hazard

_GROUPS = 48
_MOST_CELLS = 15_000
_DAMAGE_CLASSES = 4
_HIGHEST_POWER = 16.0


@dataclass(frozen=True)
class Option:
    """`outcomes` are those of the mechanisms that the measure changes."""

    name: str
    cost: float
    outcomes: Mapping[str, Outcome]


AS_IT_IS = Option("", 0.0, {})


class Options:
    def __init__(self, ring: Ring, offered: Mapping[str, Sequence[Option]]) -> None:
        self.ring, self.mechanisms = ring, list(ring.modes)
        groups = min(_GROUPS, int(_MOST_CELLS ** (1 / len(ring.banks))))
        self.starts = np.unique(np.linspace(0, len(ring.middles), groups + 1)[:-1].astype(int))
        self.year = ring.year and replace(ring.year, starts=self.starts)
        self.weights = np.tile(np.add.reduceat(ring.weights, self.starts), len(ring.banks))
        """Of the groups of flood bins, of one river after another."""
        self.breach = np.array([ring.modes[name].breach_probability for name in self.mechanisms])[
            :, None
        ]
        self.options: list[list[Option]] = []
        self.hazards: list[Array] = []
        """For each section, (options, mechanisms, groups of flood bins)."""
        self.tried: list[list[tuple[Option, Array]]] = []
        """The same one by one, with the options that are left out."""
        for row in ring.layout.itertuples():
            self._add(row, sorted(offered.get(row.section, ()), key=lambda o: (o.cost, o.name)))

    def _add(self, row: Any, offered: list[Option]) -> None:
        """An option that costs more than another and is nowhere better is left out."""
        now = self._hazards(
            row, self.ring.outcomes[row.section], np.zeros((len(self.breach), len(self.weights)))
        )
        options, hazards = [AS_IT_IS], [now]
        self.tried.append([(AS_IT_IS, now)])
        for option in offered:
            own = self._hazards(row, option.outcomes, now.copy())
            self.tried[-1].append((option, own))
            if not any((other <= own).all() for other in hazards):
                options.append(option)
                hazards.append(own)
        self.options.append(options)
        self.hazards.append(np.array(hazards))

    def _hazards(self, row: Any, outcomes: Mapping[str, Outcome], table: Array) -> Array:
        first = len(self.starts) * (self.year.rivers.of(row.gauge) if self.year else 0)
        for i, name in enumerate(self.mechanisms):
            if name in outcomes:
                stretch = self.ring.stretch(row, name, outcomes[name])
                given = stretch.probability(self.ring.middles) if stretch else 0 * self.ring.middles
                table[i, first : first + len(self.starts)] = hazard(
                    self._grouped(given) / self.breach[i]
                )
        return table

    def _grouped(self, values: Array) -> Array:
        summed = np.add.reduceat(values * self.ring.weights, self.starts, axis=-1)
        return summed / np.maximum(self.weights[: len(self.starts)], 1e-300)

    @cached_property
    def powers(self) -> Array:
        def fitted(i: int, name: str) -> float:
            now = np.array([own[0, i] for own in self.hazards])
            real = sum(own[name] @ self.ring.weights for own in self.ring.by_river if name in own)

            def miss(power: float) -> float:
                joint = (now**power).sum(axis=0) ** (1 / power)
                return float(self.breach[i, 0] * -np.expm1(-joint) @ self.weights - real)

            if miss(1) <= 0 or miss(_HIGHEST_POWER) >= 0:
                return 1.0 if miss(1) <= 1e-6 * real else _HIGHEST_POWER
            return brentq(miss, 1, _HIGHEST_POWER, xtol=1e-4)

        return np.array([fitted(*each) for each in enumerate(self.mechanisms)])[:, None]

    def failing(self, total: Array) -> Array:
        """In each of the `cells`, from the summed terms of the sections."""
        held = (1 + self.breach * np.expm1(-(total ** (1 / self.powers)))).prod(axis=-2)
        first, *others = np.split(held, len(self.ring.banks), axis=-1)
        for own in others:
            first = (first[..., :, None] * own[..., None, :]).reshape(*own.shape[:-1], -1)
        return 1 - first

    @cached_property
    def cells(self) -> Array:
        """The probability of each group of bins, or of each combination of the rivers' groups."""
        return self.year.cells.ravel() if self.year else self.weights

    @cached_property
    def costs(self) -> list[Array]:
        return [np.array([option.cost for option in own]) for own in self.options]

    @cached_property
    def by_probability(self) -> Series:
        terms = [own**self.powers for own in self.hazards]
        return Series(self.costs, terms, lambda total: self.failing(total) @ self.cells)

    def by_damage(self, consequences: Consequences) -> Series | None:
        if (damage := consequence_table(self.ring, consequences, "damage")) is None:
            return None
        rank, sizes = classes(damage, _DAMAGE_CLASSES)
        rarest = np.indices([len(self.starts)] * len(self.ring.banks)).max(axis=0).ravel()
        steps = self._grouped(-np.diff(sizes, axis=0, append=0))[:, rarest] * self.cells
        terms = [
            own[:, None] * (np.arange(len(sizes)) >= k)[:, None, None]
            for own, k in zip(self.by_probability.terms, rank, strict=True)
        ]
        return Series(
            self.costs, terms, lambda total: (self.failing(total) * steps).sum(axis=(-2, -1))
        )

    def chosen(self, plan: Indices) -> dict[str, Option]:
        """By section, where something is done."""
        each = zip(self.ring.layout.section, self.options, plan, strict=True)
        return {section: own[i] for section, own, i in each if i}

    def built(self, plan: Indices) -> Ring:
        outcomes = self.ring.outcomes
        changed = {
            name: {**outcomes[name], **own.outcomes} for name, own in self.chosen(plan).items()
        }
        return replace(self.ring, outcomes={**outcomes, **changed}) if changed else self.ring
