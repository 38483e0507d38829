"""What the inner and the outer slope share: a series system of slip surfaces.

One surface is not enough, since the one that is critical for average soil need not be the most
likely to fail. Each soil's weakness suggests a surface; each moves to the critical position for
its own design point; and a search of the whole slope at the governing design point confirms the
outcome.
"""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from typing import Self

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData
from ringdike.limit_states.mechanism import LEAVES_BELOW, Cases, Choice, Mechanism, Options
from ringdike.model.curve import Details, points
from ringdike.model.ground import Ground
from ringdike.model.parameters import REMAINS, REPAIR, SEASON
from ringdike.model.quantity import Quantity
from ringdike.model.section import Section
from ringdike.model.surface import drawn_with
from ringdike.model.traits import FOLLOW, Traits
from ringdike.model.works import Reinforcement
from ringdike.reliability.design_point import DesignPoints, find_design_points
from ringdike.reliability.problem import Costly, Problem, Values
from ringdike.response.falling_river import TRAPPED
from ringdike.response.finite_elements import FiniteElements, held_by_seepage
from ringdike.response.levels import flood_within, values_near
from ringdike.response.slip_search import (
    FORCES,
    LOADS,
    PULL,
    PUSH,
    SIMPLE,
    Slip,
    SlipSearch,
    pore_pressure_model,
)
from ringdike.response.slip_system import SlipSystem
from ringdike.response.slope_ground import SlopeGround
from ringdike.response.strata_drawings import Drawings
from ringdike.response.strength import depth_averaged, fluctuating
from ringdike.response.thickness import STATIONS, ThicknessEffect

_RELEVANT = 5.0
_REMOTE = 6.0
"""A slip's geometry follows the strata up to this β."""
FAR_OUT = 7.0
_SCANNED = 0.4
"""Floods with a scan of their own lie more than this share of the dike's height apart."""
_WEAK = -3.0
"""The standard normal value at which a soil is tried for a surface of its own."""
_METHODS = {
    "ordinary": "The ordinary method of slices",
    "bishop": "Bishop's simplified method of slices",
    "spencer": "Spencer (1967)",
    "morgenstern_price": "Morgenstern and Price (1965)",
    "uplift_van": "Van (2001)",
}
_FOLLOWED = (
    "First damage: the slope starts to slide. It is a breach if what is left of the dike does not "
    "hold the river, or a second flood before the repair."
)
REFINEMENT = Choice(
    1.0,
    "Of the mesh and the time steps. Twice as much gives about four times the nodes.",
    low=0.5,
    high=4,
)


class SlopeFailure(Mechanism):
    direction: int
    """+1 slides towards the land, −1 towards the river."""
    choices = {
        "pore_pressure": Choice(
            "finite_elements",
            "Simple lines are for [screening](../docs/methods.md#pore-pressure).",
            ("finite_elements", SIMPLE),
        ),
        "refinement": REFINEMENT,
        "equilibrium": Choice("bishop", "The [method of slices](../docs/slope.md).", (*_METHODS,)),
        "shape": Choice(
            "circle", "A polyline needs `spencer` or `morgenstern_price`.", ("circle", "polyline")
        ),
        "reach_crest": Choice(False, "Only a slip that takes part of the crest counts."),
        "min_depth_m": Choice(0.0, "Only a slip this deep counts.", low=0, high=20),
        FOLLOW: Choice(
            False, "A slip is a breach only if [its remains](../docs/first-damage.md#slopes) fail."
        ),
    }
    breach_inputs, optional_breach_inputs = (*REMAINS, REPAIR), (SEASON,)
    feels_overflow = False
    honours = (*FiniteElements.honours, Reinforcement)
    traits = Traits(
        event="The slope starts to slide. What is left of the dike may still hold.",
        grade_limits=(1.5, 1.3),
        in_the_ground=True,
        ages=True,
    )

    @classmethod
    def faulty_choices(cls, options: Options) -> dict[str, str]:
        arcs_only = options["equilibrium"] not in ("spencer", "morgenstern_price")
        if arcs_only and options["shape"] == "polyline":
            return {"shape": "a polyline needs 'equilibrium: spencer' or 'morgenstern_price'"}
        return {}

    @classmethod
    def idle_choices(cls, options: Options) -> dict[str, str]:
        is_idle = options.get("pore_pressure") == SIMPLE and options.get("refinement", 1) != 1
        return {"refinement": "simple lines have no mesh"} if is_idle else {}

    @classmethod
    def traits_with(cls, options: Options) -> Traits:
        event = _FOLLOWED if options.get(FOLLOW) else cls.traits.event
        return replace(
            cls.traits, source=_METHODS[options.get("equilibrium", "bishop")], event=event
        )

    def __init__(self, section: Section, options: Options | None = None) -> None:
        try:
            super().__init__(section, options)
        except MissingData as reason:
            if ".conductivity" in str(reason) and self.options.get("pore_pressure") != SIMPLE:
                raise MissingData(f"{reason} ('pore_pressure: {SIMPLE}' needs less)") from None
            raise
        self.slips: dict[float, list[Slip]] = {}
        """By flood: the governing slip, then one for each seed."""
        self.median_slip: dict[float, Slip] = {}
        self.design_points: dict[float, list[Array]] = {}
        self.seeds: list[tuple[Slip, Values]] = []
        self.effects: list[ThicknessEffect] = []
        self.likeness: dict[float, int] = {}
        """By flood, the slot of the seed whose slip is most like the governing one."""
        self._drawings: dict[tuple[str, float], SlipSearch] = {}
        self.scanned = [self._flood(self.section.crest)]
        """The floods in which the whole slope is scanned. The others start from what those met."""
        self.median = self.medians()
        self.ground = self._ground_of(self.section)
        self.finder = self._finder(self.section, self.ground, self.median)
        self.finder.water.warnings = self.warnings
        self.warn_of_unused_spread(*self.finder.water.held_fixed, *LOADS, "wet_season_level_m")
        self.warn_of_unused_spread(*Reinforcement.inputs(self.quantities, but=["force"]))
        if PULL in self.quantities and not Ground(self.section, self.median).sheet():
            self.warnings.append("the reinforcement gets no credit, since it lies above the dike")

    def _ground_of(self, section: Section) -> SlopeGround:
        return SlopeGround(section, falling=self.direction < 0)

    def needs(self) -> list[str]:
        self.require_ground()
        section = self.section
        self.ground = self._ground_of(section)
        self.properties = self.ground.properties
        return [
            *self.ground.needs(),
            *(stratum.thickness for stratum in section.strata),
            *pore_pressure_model(self.options).needs(section),
            *self.given("slope_model_factor", *LOADS, PUSH),
            *Reinforcement.inputs(section.quantities),
            *self.given("daily_level_m") * self.ground.remembers_daily_water,
        ]

    def river_level(self, flood: float, x: Values | None = None) -> float:
        """The river's level at the moment that is worst for this slope, in steady flow."""
        return flood

    def river_at_failure(self, level: float) -> float:
        """A flood wave or trapped water may slide the slope while the water is still high."""
        still_high = "flood_duration_h" in self.median or TRAPPED in self.median
        return self._flood(level) if still_high else self.river_level(self._flood(level))

    def level_held(self, details: Details) -> float:
        return float(self.finder.remains.level_held(details.slip[0][0]))

    def corners(self) -> list[float]:
        return [self.section.crest]

    def limit_state(self, x: Values, level: Array) -> Number:
        """ln(model factor · safety factor) on each surface."""
        return Costly(self.system.slots, self.system.margins(x, level))

    def safety_factor(self, x: Values, level: Array) -> Number:
        return np.array([self.median_slip[self._flood(h)].critical.factor for h in level])

    def prepare(self, levels: Array) -> None:
        if not self.seeds:
            self._find_seeds()
        floods = [h for h in dict.fromkeys(map(self._flood, levels)) if h not in self.slips]
        for flood in sorted(floods, reverse=True):
            if all(abs(flood - own) > self._scan_step for own in self.scanned):
                self.scanned.append(flood)
            scan = flood in self.scanned[1:]
            self.median_slip[flood] = self.search(flood, self.median, scan=scan)
            own = [self.search(flood, values, seed) for seed, values in self.seeds]
            self.slips[flood] = [self.median_slip[flood], *own]
        if floods and self.model.dimension:
            self._follow_design_points(floods, with_strata=len(self.slips) == len(floods))
        if floods:
            self._take_slips(list(self.slips))

    def prepared_with(self, changed: Mapping[str, Quantity], levels: Array) -> Self:
        """Its slips move on from those of this one."""
        other, floods = copy(self), list(dict.fromkeys(map(self._flood, levels)))
        other.quantities, other.warnings, other.scanned = {**self.quantities, **changed}, [], []
        other.design_points, other.likeness, other.effects = {}, {}, []
        other.slips = {flood: list(self.slips[flood]) for flood in floods}
        other._follow_design_points(floods, with_strata=True)
        other._take_slips(floods)
        return other

    def _take_slips(self, floods: list[float]) -> None:
        """From now on the limit state has those that these floods have now."""
        slips = {flood: self.slips[flood] for flood in floods}
        self.system = SlipSystem(self.finder, slips, self.effects, self.likeness)

    @property
    def _scan_step(self) -> float:
        return _SCANNED * (self.section.crest - self.section.land_level)

    def problem(self, levels: Array) -> Problem:
        problem = super().problem(levels)
        known = [self.design_points.get(self._flood(level)) for level in levels]
        if all(known):
            problem.starts = dict(enumerate(np.array(known).transpose(1, 0, 2)))
        return problem

    def details(self, level: float) -> Details:
        """The likeliest slip, and the water in the median soil."""
        flood = self._flood(level)
        slip = points(self.slips[flood][0].critical.slices.points)
        steady = self.direction > 0 or TRAPPED in self.median
        return replace(self.median_slip[flood].pressures.drawing(net=steady), slip=slip)

    def search(self, flood: float, x: Values, start: Slip | None = None, scan: bool = True) -> Slip:
        return self.finder.find(flood, self.river_level(flood), x, start, scan)

    def held(self) -> list[str]:
        return held_by_seepage(self.quantities, but=["slope_model_factor", *FORCES])

    def margins_with(self, changed: Values, cases: Cases) -> list[float]:
        """Each case in strata as thick as at the nearest of their stations."""
        finders: dict[tuple[float, ...], SlipSearch] = {}
        margins = []
        for x, level in cases:
            strata = {own.name: own.nearest(x[own.name]) for own in self.effects}
            if (key := tuple(strata.values())) not in finders:
                finders[key] = self.finder_with({**strata, **changed})
            flood, values = self._flood(level), {**x, **strata, **changed}
            river = self.river_level(flood, finders[key].medians)
            margins.append(finders[key].margin(flood, river, values, self.slips[flood][0]))
        return margins

    def _drawing(self, name: str, thickness: float) -> SlipSearch:
        if (name, thickness) not in self._drawings:
            self._drawings[name, thickness] = self.finder_with({name: thickness})
        return self._drawings[name, thickness]

    def finder_with(self, changed: Values) -> SlipSearch:
        """One whose geometry, seepage and loads are drawn for these values."""
        values = {**self.median, **changed}
        section = drawn_with(self.given_section, values)
        return self._finder(section, self._ground_of(section), values)

    def _finder(self, section: Section, ground: SlopeGround, values: Values) -> SlipSearch:
        level = self.options.get(LEAVES_BELOW)
        return SlipSearch(section, self.options, self.direction, ground, values, level)

    def _find_seeds(self) -> None:
        """A surface for each soil's weakness. Its depth in that soil sets the averaging.
        A weak sheet or a strong push gets a surface too."""
        model = self.model
        for soil in self.properties:
            names = fluctuating(self.section, soil, falling=self.direction < 0)
            weak = model.values(np.array([_WEAK * (name in names) for name in model.variables]))
            slip = self.search(self._flood(self.section.crest), weak)
            depth = self.ground.depth_in(soil, slip.critical.slices.depth_in_soil)
            for name in names:
                self.quantities[name] = depth_averaged(self.quantities[name], depth)
            if depth > 0 or not self.seeds:
                self.seeds.append((slip, weak))
        self.warnings += self.finder.beside_the_dike(self.seeds[0][0])
        if any(name in model.variables for name in FORCES):
            u = [_WEAK * ((name == PULL) - (name == PUSH)) for name in model.variables]
            weak = model.values(np.array(u))
            self.seeds.append((self.search(self._flood(self.section.crest), weak), weak))
        self.cut_sets = [[i] for i in range(len(self.seeds) + 1)]
        self.median = self.medians()

    def _follow_design_points(self, floods: list[float], with_strata: bool) -> None:
        """Move each slip to its own design point. `with_strata` finds the thicknesses' effects."""
        found = self._stepped(floods, 0, [])
        for slot, own in enumerate(found[1:], 1):
            for flood, u in zip(floods, own.u, strict=True):
                slips = self.slips[flood]
                slips[slot] = self.search(flood, self._in_median_strata(u), slips[slot])
        found[1:] = self._stepped(floods, 1, [own.u for own in found[1:]])
        if with_strata:
            found = self._draw_strata(floods, found)
        slots = range(len(found))
        for member, flood in sorted(enumerate(floods), key=lambda own: own[1] not in self.scanned):
            first = min(slots, key=lambda i: found[i].beta[member])
            values = self._in_median_strata(found[first].u[member])
            slip = self.slips[flood][0] = self.search(flood, values, scan=flood in self.scanned)
            self.likeness[flood] = min(slots[1:], key=lambda i: slip.gap(self.slips[flood][i]))
            self.design_points[flood] = [found[i].u[member] for i in (first, *slots[1:])]
            if found[first].beta[member] < _RELEVANT:
                self.warnings += self.finder.doubts(slip)

    def _stepped(self, floods: list[float], first: int, starts: list[Array]) -> list[DesignPoints]:
        """For the slots from `first` on. A few steps bring a point near enough to move its slip,
        and the solver finishes them."""
        self._take_slips(floods)
        cut_sets = [[slot] for slot in range(first, self.system.slots)]
        problem = self.problem(np.array(floods))
        return find_design_points(problem, cut_sets, dict(enumerate(starts)), iterations=4)

    def _draw_strata(self, floods: list[float], found: list[DesignPoints]) -> list[DesignPoints]:
        """Twice at most, since a thickness may bring failure near at floods that seemed safe."""
        drawn = set[int]()
        bare = SlipSystem(self.finder, {flood: self.slips[flood] for flood in floods})
        drawings = Drawings(self.model, bare, self.slips, self._drawing, self.river_level)
        for _ in range(2):
            least = np.min([own.beta for own in found[1:]], axis=0)
            relevant = set(np.flatnonzero((least < _REMOTE) & (least > -3)).tolist())
            if drawn and (relevant <= drawn or not self.effects):
                break
            drawn |= relevant | {int(np.abs(least).argmin())}
            stations = STATIONS if relevant else STATIONS[[0, -1]]
            members = {member: floods[member] for member in sorted(drawn)}
            self.effects = drawings.effects(members, found, stations)
            if self.effects:
                starts = [own.u * (np.abs(own.beta) < 2 * _REMOTE)[:, None] for own in found[1:]]
                found = [found[0], *self._stepped(floods, 1, starts)]
        if min(own.beta.min() for own in found) > FAR_OUT:
            self.warnings.append(
                f"β is above {FAR_OUT:g} in every flood, where it is not resolved to a tenth: read "
                f"it as a bound, at least {FAR_OUT:g}"
            )
        return found

    def _in_median_strata(self, u: Array) -> Values:
        """The values at a design point. All slips start from one geometry, which the effect of each
        thickness then corrects."""
        strata = {own.thickness: self.median[own.thickness] for own in self.section.strata}
        return {**values_near(self.model, u), **strata}

    def _flood(self, level: float) -> float:
        return flood_within(self.section, level)
