"""Sections and ring under one common flood: combine given the level, then integrate over it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ringdike.arrays import Array
from ringdike.config.modes import Mode
from ringdike.loads.flood_curve import FloodCurve
from ringdike.loads.floods import Floods
from ringdike.loads.relation import Modelled, Relation, relation_of
from ringdike.loads.rivers import Rivers
from ringdike.model.curve import Outcome, Outcomes
from ringdike.model.quantity import Quantity
from ringdike.model.region import Region, layout_table
from ringdike.model.traits import Traits
from ringdike.ring.evidence.applied import NO_EVIDENCE, Evidence
from ringdike.ring.joint_year import Curves, JointYear, SharedSoil, first_bins
from ringdike.ring.quadrature import LEVELS, MechanismSystem, any_of
from ringdike.ring.stack import Stack
from ringdike.ring.stretches import Stretch
from ringdike.ring.to_breach import LocalEvent, Setting, as_used, is_followed, local_variable

MOST_IN_MEMORY = 1000
"""A ring of more sections shelves its curves, and computes each element's probabilities anew."""
_BEYOND_FLOODS = 10.0
"""Where a section hardly follows its gauge, its curve would span gauge levels without end. They
are cut off so many metres beyond all floods."""


@dataclass(frozen=True, slots=True)
class Element:
    """One mechanism at one section."""

    mechanism: str
    stretch: Stretch
    annual: float
    renewed: bool
    middles: Array
    kept: Array | None

    @property
    def key(self) -> tuple[str, str]:
        return self.stretch.section, self.mechanism

    @property
    def given(self) -> Array:
        """Its probability in each of the flood's bins."""
        return self.stretch.probability(self.middles) if self.kept is None else self.kept


@dataclass
class Ring:
    """The sections of one ring. Given the flood, different mechanisms are taken as independent,
    which errs on the safe side where they share a soil."""

    name: str
    layout: pd.DataFrame
    outcomes: Mapping[str, Outcomes]
    floods: Floods
    modes: Mapping[str, Mode]
    traits: Mapping[str, Traits] = field(default_factory=dict)
    quadrature_levels: int = LEVELS
    modelled: Mapping[str, Modelled] = field(default_factory=dict)
    evidence: Evidence = NO_EVIDENCE
    durations: Mapping[str, Quantity | None] = field(default_factory=dict)
    """By gauge, the hours that its floods last, where its series tells."""
    whole_m: float = 0.0
    """The length of the whole ring, if the layout may come to be a part of it."""
    to_breach: bool = True
    """Whether first damage is followed to a breach."""
    rivers: Rivers | None = None
    """With several, `given`, `by_mechanism` and `fragility` are still for a flood that is equally
    rare on all of them. What is per year then comes from `per_year`."""
    origin: "Ring | None" = field(default=None, init=False, repr=False, compare=False)
    """The ring that this one was made from, and with which it may share stacks."""

    @classmethod
    def of(
        cls,
        region: Region,
        outcomes: Mapping[str, Outcomes],
        floods: Mapping[str, FloodCurve],
        modes: Mapping[str, Mode],
        durations: Mapping[str, Quantity | None] | None = None,
    ) -> "Ring":
        """From a region with one ring, whose own gauge is that which serves most of its length."""
        layout = layout_table(region.layout)
        own = Floods(layout.groupby("gauge").length_m.sum().idxmax(), floods)
        name, traits = region.layout[0].ring, region.mechanisms
        ring = cls(name, layout, outcomes, own, modes, traits, modelled=region.modelled)
        return replace(ring, durations=durations or {}, whole_m=layout.length_m.sum())

    def relation(self, row: Any) -> Relation:
        """Of one row of the layout."""
        return relation_of(row.level_offset_m, self.modelled.get(row.section))

    def traits_of(self, mode: str) -> list[Traits]:
        """Of each mechanism in it."""
        return [self.traits.get(name, Traits()) for name in mode.split(" & ")]

    def setting(self, row: Any, mechanism: str) -> Setting:
        """What decides, at one row of the layout, whether first damage ends in a breach."""

        def exceedance(levels: Array) -> Array:
            return self.floods.curves[row.gauge].exceedance_at(self.relation(row).gauge_at(levels))

        mode, event = self.modes.get(mechanism, Mode({})), None
        if mode.local_probability < 1:
            name, length = local_variable(mechanism), self.whole_m or self.layout.length_m.sum()
            event = LocalEvent(name, mode.local_probability, mode.place_m, length)
        return Setting(exceedance if row.gauge else None, self.durations.get(row.gauge), event)

    @cached_property
    def damage(self) -> "Ring":
        """The same ring, failing at first damage."""
        modes = {
            name: replace(mode, breach_probability=1.0, local_probability=1.0)
            for name, mode in self.modes.items()
        }
        outcomes = [self.outcomes[section] for section in self.layout.section]
        followed = {name for own in outcomes for name in own if is_followed(own[name])}
        changed = {name for name in modes if modes[name] != self.modes[name]}
        changed |= followed if self.to_breach else set()
        if not changed:
            return self
        ring = replace(self, modes=modes, to_breach=False)
        ring.origin = self
        ring.stacks = {
            name: Stack(ring.stretches(name)) if name in changed else stack
            for name, stack in self.stacks.items()
        }
        return ring

    @cached_property
    def prior(self) -> "Ring":
        """The same ring without its evidence."""
        return self if self.evidence is NO_EVIDENCE else replace(self, evidence=NO_EVIDENCE)

    def given_evidence(self, evidence: Evidence) -> "Ring":
        """Of a ring that has none."""
        ring = replace(self, evidence=evidence)
        ring.prior = self
        ring.stacks = {
            name: Stack([evidence.stretch(name, own) for own in stack.stretches])
            for name, stack in self.stacks.items()
        }
        return ring

    def stretch(
        self, row: Any, mechanism: str, outcome: Outcome | None, hours: float | None = None
    ) -> Stretch | None:
        """For one row of the layout; None if the outcome has no curve. With `hours`, in a flood
        that lasts so long."""
        if outcome and self.to_breach:
            outcome = as_used(outcome, self.setting(row, mechanism), hours)
        if not (outcome and outcome.curve):
            return None
        mode = self.modes.get(mechanism, Mode({}))
        stretch = Stretch(
            *(row.section, row.dike, row.from_m, row.length_m, row.level_offset_m),
            *(outcome.curve, outcome.branches, mode.breach_probability, mode.per_metre),
            *(row.gauge, self.floods, self.modelled.get(row.section)),
        )
        return self.evidence.stretch(mechanism, stretch)

    @cached_property
    def annual_by_mechanism(self) -> dict[str, float]:
        if not self.year:
            return {name: float(own @ self.weights) for name, own in self.by_mechanism.items()}
        return {
            name: self.per_year([{name: own[name]} if name in own else {} for own in self.by_river])
            for name in self.stacks
        }

    def stretches(self, mechanism: str) -> list[Stretch]:
        outcomes = ((row, self.outcomes[row.section].get(mechanism)) for row in self.rows)
        return [own for row, outcome in outcomes if (own := self.stretch(row, mechanism, outcome))]

    @cached_property
    def rows(self) -> list[Any]:
        """Of the layout."""
        return list(self.layout.itertuples())

    @cached_property
    def stacks(self) -> dict[str, Stack]:
        """The mechanisms that were assessed at any section."""
        return {name: Stack(found) for name in self.modes if (found := self.stretches(name))}

    def part(self, layout: pd.DataFrame, **changes: Any) -> "Ring":
        """Some of its sections, whose stretches are not made again. The `changes` may leave out
        outcomes, but must not alter any."""
        part, sections = replace(self, layout=layout, **changes), set(layout.section)
        part.origin, part.stacks = self, {}
        for name, stack in self.stacks.items():
            own = [s for s in stack.stretches if s.section in sections]
            own = [s for s in own if name in part.outcomes[s.section]]
            if own:
                part.stacks[name] = stack if len(own) == len(stack.stretches) else Stack(own)
        return part

    @cached_property
    def systems(self) -> dict[str, MechanismSystem]:
        return {name: self._system(name, stack) for name, stack in self.stacks.items()}

    def _system(self, name: str, stack: Stack) -> MechanismSystem:
        if self.origin and self.origin.stacks.get(name) is stack:
            return self.origin.systems[name]
        return self.evidence.system(name, stack, self.quadrature_levels)

    @cached_property
    def levels(self) -> Array:
        """The gauge levels at which the ring's own fragility is tabulated."""
        low = min(stack.span[0] for stack in self.stacks.values())
        high = max(stack.span[1] for stack in self.stacks.values())
        if self.modelled:
            first, last = self.floods.curve.levels[[0, -1]]
            low = np.clip(low, first - _BEYOND_FLOODS, last)
            high = np.clip(high, first, last + _BEYOND_FLOODS)
        return np.arange(np.floor(low * 50), np.ceil(high * 50) + 1) / 50

    @cached_property
    def loads(self) -> FloodCurve:
        """The flood in the steps over which every annual probability is summed."""
        return self.floods.curve.refined(self.levels[-1])

    @cached_property
    def middles(self) -> Array:
        return self.loads.bins()[0]

    @cached_property
    def weights(self) -> Array:
        return self.loads.bins()[1]

    @cached_property
    def flood_moments(self) -> Array:
        """In each bin, the integral of the flood's standard normal variable."""
        borders = np.r_[-np.inf, -ndtri(self.loads.exceedance), np.inf]
        return np.asarray(-np.diff(np.exp(-(borders**2) / 2)) / np.sqrt(2 * np.pi))

    @cached_property
    def elements(self) -> list[Element]:
        def element(name: str, stretch: Stretch) -> Element:
            given, outcome = stretch.probability(self.middles), self.outcomes[stretch.section][name]
            kept = given if len(self.layout) <= MOST_IN_MEMORY else None
            annual = float(given @ self.weights)
            return Element(name, stretch, annual, outcome.renewed, self.middles, kept)

        return [element(name, s) for name, stack in self.stacks.items() for s in stack.stretches]

    @cached_property
    def by_mechanism(self) -> dict[str, Array]:
        """`fragility` in each of the flood's bins."""
        return self.fragility(self.middles)

    @cached_property
    def given(self) -> Array:
        return any_of(np.array(list(self.by_mechanism.values())))

    @cached_property
    def annual(self) -> float:
        return self.per_year(self.by_river)

    @cached_property
    def banks(self) -> list["Ring"]:
        """The sections along each river, as a ring that has the flood bins of this one."""
        if not self.rivers or len(self.rivers) == 1:
            return [self]
        layouts = (self.layout[self.layout.gauge.isin(own)] for own in self.rivers.gauges)
        banks = [self.part(layout, rivers=None) for layout in layouts]
        for bank in banks:
            bank.loads = self.loads
        return banks

    @property
    def by_river(self) -> Curves:
        return [bank.by_mechanism for bank in self.banks]

    @cached_property
    def year(self) -> JointYear | None:
        """None if one flood loads the whole ring."""
        if not self.rivers or len(self.rivers) == 1:
            return None
        failing = [bank.given for bank in self.banks if bank.stacks]
        starts = first_bins(self.weights, failing, len(self.rivers))
        shared = {name: soil for name in self.stacks if (soil := self._shared_soil(name))}
        return JointYear(self.rivers, [self.weights] * len(self.rivers), starts, shared)

    def _shared_soil(self, mechanism: str) -> SharedSoil | None:
        """The weather is not shared, since the rivers' floods need not come on one day."""
        banks = [bank for bank in self.banks if mechanism in bank.stacks]
        stacks = [bank.stacks[mechanism] for bank in banks]
        causes = [name for own in stacks for name in {*own.variables, *own.groups} if name]
        renewed = any(own.renewed for own in self.elements if own.mechanism == mechanism)
        if renewed or len(set(causes)) == len(causes):
            return None
        each, whole = [bank.by_mechanism[mechanism] for bank in banks], self.by_mechanism[mechanism]
        return SharedSoil.fitted(each, whole, self.weights, stacks[0].breach_probability)

    def per_year(self, curves: Curves) -> float:
        """The annual probability if the `banks` had these curves."""
        if self.year:
            return self.year.annual(curves)
        return float(any_of(np.array(list(curves[0].values()))) @ self.weights)

    def bank_of(self, gauge: str) -> "Ring":
        """The sections that see the flood of this gauge."""
        return self.banks[self.rivers.of(gauge) if self.rivers else 0]

    def fragility(self, levels: Array) -> dict[str, Array]:
        """Per mechanism, the probability of a breach anywhere in the ring at these gauge levels."""
        return {name: system.fragility(levels) for name, system in self.systems.items()}


def period_probability(weights: Array, curves: list[tuple[Array, bool]], years: int) -> float:
    """Failure within `years` independent floods. Each curve, over the flood's bins, comes with
    whether its luck is renewed each year, as the wind's is, or lasts, as the soil's does."""
    renewed, lasting = (
        any_of(np.array([0 * weights, *(curve for curve, flag in curves if flag == wanted)]))
        for wanted in (True, False)
    )
    higher = np.r_[np.cumsum(weights[::-1])[::-1][1:], 0.0]
    # The chance that some year brings a flood above this bin, or a renewed failure below it.
    yearly = np.minimum(higher + np.cumsum(weights * renewed), 1 - 1e-16)
    some_year = -np.expm1(years * np.log1p(-yearly))
    return float(some_year[-1] - lasting @ np.diff(np.r_[1.0, some_year]))
