"""What the inner and the outer slope share: a series system of slip surfaces.

One surface is not enough, since the one that is critical for average soil need not be the most
likely to fail. Each soil's weakness suggests a surface; each moves to the critical position for
its own design point; and a full search at the governing design point confirms the outcome.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData
from ringdike.ground.slope import factor_of_safety
from ringdike.limit_states.mechanism import Choice, Mechanism, Options
from ringdike.model.curve import Details, points
from ringdike.model.section import Section
from ringdike.model.traits import Traits
from ringdike.reliability.design_point import find_design_points
from ringdike.reliability.problem import Problem, Values
from ringdike.response.falling_river import TRAPPED
from ringdike.response.finite_elements import FiniteElements
from ringdike.response.levels import by_flood, flood_within, values_near
from ringdike.response.slip_search import LOADS, SIMPLE, Slip, SlipSearch, pore_pressure_model
from ringdike.response.slope_ground import SlopeGround
from ringdike.response.strength import depth_averaged, fluctuating

_RELEVANT = 5.0
_WEAK = -3.0
"""The standard normal value at which a soil is tried for a surface of its own."""
_METHODS = {
    "ordinary": "The ordinary method of slices",
    "bishop": "Bishop's simplified method of slices",
    "spencer": "Spencer (1967)",
    "morgenstern_price": "Morgenstern and Price (1965)",
    "uplift_van": "Van (2001)",
}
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
    }
    honours = FiniteElements.honours
    traits = Traits(grade_limits=(1.5, 1.3), in_the_ground=True, ages=True)

    @classmethod
    def faulty_choices(cls, options: Options) -> dict[str, str]:
        arcs_only = options["equilibrium"] not in ("spencer", "morgenstern_price")
        if arcs_only and options["shape"] == "polyline":
            return {"shape": "a polyline needs 'equilibrium: spencer' or 'morgenstern_price'"}
        return {}

    @classmethod
    def traits_with(cls, options: Options) -> Traits:
        return replace(cls.traits, source=_METHODS[options.get("equilibrium", "bishop")])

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
        self.median = self.medians()
        self.finder = SlipSearch(section, self.options, self.direction, self.ground, self.median)
        self.finder.water.warnings = self.warnings
        self.warn_of_unused_spread(*self.finder.water.held_fixed, *LOADS, "wet_season_level_m")

    def needs(self) -> list[str]:
        self.require_ground()
        section = self.section
        self.ground = SlopeGround(section)
        self.properties = self.ground.properties
        return [
            *self.ground.needs(),
            *(stratum.thickness for stratum in section.strata),
            *pore_pressure_model(self.options).needs(section),
            *self.given("slope_model_factor", "daily_level_m", *LOADS),
        ]

    def river_level(self, flood: float) -> float:
        """The river's level at the moment that is worst for this slope, in steady flow."""
        return flood

    def corners(self) -> list[float]:
        return [self.section.crest]

    def limit_state(self, x: Values, level: Array) -> Number:
        """ln(model factor · safety factor) on each surface."""
        soils, groups = self.ground.soils(x, len(level)), by_flood(self.section, level)
        drivers = self.finder.water.drivers(x, len(level))

        def margin(slot: int) -> Array:
            factor = np.empty(len(level))
            for flood, at in groups:
                slip = self.slips[flood][slot]
                change = slip.pressures.coefficients(drivers[at])
                factor[at] = factor_of_safety(
                    slip.critical.slices,
                    soils[at],
                    change if change.size else None,
                    self.finder.method,
                )
            return np.log(np.clip(x.get("slope_model_factor", 1.0) * factor, 1e-6, 1e6))

        return [partial(margin, slot) for slot in range(len(self.seeds) + 1)]

    def safety_factor(self, x: Values, level: Array) -> Number:
        return np.array([self.median_slip[self._flood(h)].critical.factor for h in level])

    def prepare(self, levels: Array) -> None:
        if not self.seeds:
            self._find_seeds()
        floods = [h for h in dict.fromkeys(map(self._flood, levels)) if h not in self.slips]
        for flood in floods:
            self.median_slip[flood] = self.search(flood, self.median)
            own = [self.search(flood, values, seed) for seed, values in self.seeds]
            self.slips[flood] = [self.median_slip[flood], *own]
        if floods and self.model.dimension:
            self._follow_design_points(floods)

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

    def search(self, flood: float, x: Values, start: Slip | None = None) -> Slip:
        return self.finder.find(flood, self.river_level(flood), x, start)

    def _find_seeds(self) -> None:
        """A surface for each soil's weakness. Its depth in that soil sets the averaging."""
        model = self.model
        for soil in self.properties:
            names = fluctuating(self.section, soil)
            weak = model.values(np.array([_WEAK * (name in names) for name in model.variables]))
            slip = self.search(self._flood(self.section.crest), weak)
            depth = self.ground.depth_in(soil, slip.critical.slices.depth_in_soil)
            for name in names:
                self.quantities[name] = depth_averaged(self.quantities[name], depth)
            if depth > 0 or not self.seeds:
                self.seeds.append((slip, weak))
        self.cut_sets = [[i] for i in range(len(self.seeds) + 1)]
        self.median = self.medians()

    def _follow_design_points(self, floods: list[float]) -> None:
        problem = self.problem(np.array(floods))
        slots = range(len(self.seeds) + 1)
        # A few steps bring each point near enough to move its surface; the solver finishes them.
        found = [find_design_points(problem, [i], iterations=4) for i in slots]
        for i in slots[1:]:
            for member, flood in enumerate(floods):
                values = values_near(problem.model, found[i].u[member])
                self.slips[flood][i] = self.search(flood, values, self.slips[flood][i])
            found[i] = find_design_points(problem, [i], found[i].u, iterations=4)
        for member, flood in enumerate(floods):
            first = min(slots, key=lambda i: found[i].beta[member])
            slip = self.search(flood, values_near(problem.model, found[first].u[member]))
            self.slips[flood][0] = slip
            self.design_points[flood] = [found[i].u[member] for i in (first, *slots[1:])]
            if found[first].beta[member] < _RELEVANT:
                self.warnings += self.finder.doubts(slip)

    def _flood(self, level: float) -> float:
        return flood_within(self.section, level)
