"""Seepage failure: water leaves the landside so steeply that it carries the soil away."""

from copy import copy
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import NotApplicable
from ringdike.ground.seepage.results import Exits
from ringdike.ground.underseepage import WATER_UNIT_WEIGHT
from ringdike.limit_states.mechanism import Cases, Choice, Mechanism, Options
from ringdike.limit_states.slope import REFINEMENT
from ringdike.model.ground import Ground
from ringdike.model.section import TOE_GRADIENT, Section
from ringdike.model.surface import drawn_with
from ringdike.model.traits import Traits
from ringdike.reliability.problem import Problem, Values
from ringdike.response.ageing import aged, ageing_inputs
from ringdike.response.finite_elements import FiniteElements, held_by_seepage
from ringdike.response.levels import by_flood, flood_within
from ringdike.response.monotone import MonotoneCubic
from ringdike.response.ridges import STATIONS, Ridge, find_ridges
from ringdike.response.seepage_mesh import crack_inputs

DEPTH = 0.5
"""The gradient is the mean over this depth in metres: at a toe, that at a point is infinite."""
_SLIVER = 0.25
"""An edge shorter than this share of its neighbour lies between two close corners of the profile.
It would give the gradient at a point."""
_STILL = 1e-3
"""The least gradient, which keeps its logarithm finite."""
_FLOODS = 7
_PLUG = "plug_diameter_m"
_NEAR = 0.8
"""The share of the median critical gradient at which failures typically occur."""


def side_shear(buoyant: Number, depth: Number, cohesion: Number, friction: Number) -> Number:
    """The mean strength on the sides of a plug of cover, under the earth pressure at rest."""
    angle = np.radians(np.clip(friction, 0, 80))
    return cohesion + (1 - np.sin(angle)) * np.maximum(buoyant, 0) * depth / 2 * np.tan(angle)


class ExitGradient(Mechanism):
    """A series system of the soils that lie bare on the landside. The body is soil 0."""

    choices = {
        "exits": Choice(
            "all", "With `slope`, only water that leaves the dike's body counts.", ("all", "slope")
        ),
        "refinement": REFINEMENT,
    }
    place = 5
    resolved_beta = 6.5  # farther out, failures lie off the ridges that it follows
    feels_overflow = False
    honours = FiniteElements.honours
    traits = Traits(
        "Terzaghi (1922), with finite-element seepage",
        "Water leaves the ground steeply enough to lift its grains. Erosion has only begun.",
        remedy="seepage control",
        in_the_ground=True,
        ages=True,
    )

    def __init__(self, section: Section, options: Options | None = None) -> None:
        super().__init__(section, options)
        self.median = self.medians()
        self._lay_out(self.section, self.median)
        self.seepage.warnings = self.warnings
        self.warn_of_unused_spread(*self.seepage.held_fixed)
        self.floods = np.linspace(section.land_level, section.crest, _FLOODS)
        self._curves: dict[tuple[int, float], MonotoneCubic] = {}
        self.ridges = [(soil, ridge) for soil in self.edges for ridge in self._ridges(soil)]
        self.cut_sets = [[i] for i in range(len(self.ridges))]

    def _lay_out(self, section: Section, medians: Values) -> None:
        """The mesh and its exits. A cover whose heave is the failure must not crack first."""
        cracks = self.options["exits"] == "slope"
        self.seepage = FiniteElements(section, medians, self.options["refinement"], cracks)
        mesh = self.seepage.model.mesh
        exits, surface = Exits(mesh, DEPTH), np.maximum(mesh.z, self.seepage.model.polder)
        self.inside = mesh.locate(*exits.inside().T)
        self.surface = (surface[mesh.outline[1:]] + surface[mesh.outline[:-1]]) / 2
        self.along = exits.gradients(surface)[1]
        x = exits.points[:, 0]
        landside = (x > section.profile.inner_crest - 1e-6) & (x < mesh.x.max())
        length = np.hypot(np.diff(mesh.x[mesh.outline]), np.diff(mesh.z[mesh.outline]))
        landside &= length > _SLIVER * np.maximum(np.r_[length[1:], 0], np.r_[0, length[:-1]])
        inside = exits.inside()
        soil = (np.array(self.seepage.model.ground.borders(x)[:-1]) > inside[:, 1]).sum(axis=0)
        # The last decimetres of a slope of fill are no exit of the stratum under them.
        on_fill = exits.points[:, 1] > self.seepage.model.ground.borders(x)[0] + 1e-6
        landside &= ~(on_fill & (soil > 0) & (np.abs(self.along) > TOE_GRADIENT))
        for number, zone in enumerate(section.zones, len(section.strata) + 1):
            along, levels = np.array(zone.top).T
            top = np.interp(x, along, levels, left=-np.inf, right=-np.inf)
            soil[((soil == 0) | (soil > len(section.strata))) & (inside[:, 1] < top)] = number
        edges = {i: np.flatnonzero(landside & (soil == i)) for i in self.soils}
        self.edges = {i: found for i, found in edges.items() if found.size}
        if not self.edges:
            raise NotApplicable("the dike's body is nowhere bare on the landside")
        self._solved: dict[tuple[float, bytes], Array] = {}

    def needs(self) -> list[str]:
        self.require_ground()
        section, everywhere = self.section, self.options["exits"] != "slope"
        strata = range(1, len(section.strata) + 1)
        self.soils = {i: s for i, s in enumerate(section.soils) if everywhere or i not in strata}
        resistance = [] if everywhere else crack_inputs(section)
        for soil in self.soils.values():
            given = self.given(f"{soil}.critical_gradient", f"{soil}.saturated_unit_weight")
            resistance.append(given[0] if given else f"{soil}.unit_weight")
        if everywhere and section.covers and self.given(_PLUG):
            cover = section.strata[0].soil
            resistance += [_PLUG, f"{cover}.cohesion", f"{cover}.friction_angle"]
            resistance += ageing_inputs(section, cover)
        return [*FiniteElements.needs(section), *resistance, *self.given("gradient_model_factor")]

    def held(self) -> list[str]:
        return held_by_seepage(self.quantities, but=["gradient_model_factor", _PLUG])

    def margins_with(self, changed: Values, cases: Cases) -> list[float]:
        other, medians = copy(self), {**self.median, **changed}
        if changed:
            other._lay_out(drawn_with(self.given_section, medians), medians)
        return [other._margin({**x, **changed}, self._flood(level)) for x, level in cases]

    def _margin(self, x: Values, flood: float) -> float:
        """From a solution of its own."""
        shift = self.seepage.model.log_shift(x)
        factors = [
            self.critical(x, soil) / (self.gradient(flood, shift, soil) * self.thinner(x, soil))
            for soil in self.edges
        ]
        return float(np.log(x.get("gradient_model_factor", 1.0) * min(factors)))

    def corners(self) -> list[float]:
        return [self.section.crest]

    def limit_state(self, x: Values, level: Array) -> Number:
        shift, groups = self.seepage.drivers(x, len(level)), by_flood(self.section, level)

        def margin(slot: int) -> Array:
            soil, ridge = self.ridges[slot]
            station, load = (shift @ ridge.weights).clip(*STATIONS[[0, -1]]), np.empty(len(level))
            for flood, at in groups:
                load[at] = self._curve(slot, flood)(station[at])
            resistance = x.get("gradient_model_factor", 1.0) * self.critical(x, soil)
            return np.log(np.maximum(resistance / (load * self.thinner(x, soil)), 1e-6))

        return [partial(margin, slot) for slot in range(len(self.ridges))]

    def problem(self, levels: Array) -> Problem:
        """A dry slope shows no way to failure, so each search starts where the slope is wet."""
        starts, ahead = {}, STATIONS[STATIONS >= 0]
        for slot, (_, ridge) in enumerate(self.ridges):
            loads = np.array([self._curve(slot, self._flood(h))(ahead) for h in levels])
            wet = loads >= 0.3 * loads.max(axis=1, keepdims=True)
            starts[slot] = ahead[wet.argmax(axis=1), None] * ridge.u
        return replace(super().problem(levels), starts=starts)

    def safety_factor(self, x: Values, level: Array) -> Number:
        factors = [
            [self.critical(x, soil) / self._curve(slot, self._flood(h))(0.0) for h in level]
            for slot, (soil, _) in enumerate(self.ridges)
        ]
        return np.min(factors, axis=0)

    def critical(self, x: Values, soil: int) -> Number:
        """As given, or else that at which the flow lifts the soil's weight (Terzaghi 1922).

        A plug of the top cover must shear along its sides too.
        """
        ground = Ground(self.section, x)
        own = aged(ground.soil(self.soils[soil]), x)
        if own.critical_gradient is not None:
            return np.maximum(own.critical_gradient, _STILL)
        buoyant = own.wet_unit_weight - WATER_UNIT_WEIGHT
        if soil == 1 and _PLUG in x:
            depth = ground.thickness(self.section.strata[0])
            shear = side_shear(buoyant, depth, own.cohesion, own.friction_angle)
            buoyant = buoyant + 4 * shear / x[_PLUG]
        return np.maximum(buoyant / WATER_UNIT_WEIGHT, _STILL)

    def thinner(self, x: Values, soil: int) -> Number:
        """The mesh keeps a cover's median thickness, so the gradient through it is scaled."""
        strata, mesh = self.section.strata, self.seepage.model
        if not 0 < soil <= len(strata) or strata[soil - 1].role != "cover":
            return 1.0
        # A ditch leaves the same depth dug out, whatever the thickness.
        name, behind = strata[soil - 1].thickness, mesh.mesh.x >= self.section.profile.inner_toe
        at = mesh.mesh.x[behind]
        borders, surface = mesh.ground.borders(at), mesh.section.profile.level_at(at)
        whole = np.maximum(borders[soil - 1] - borders[soil], 1e-6)
        left = np.minimum(surface, borders[soil - 1]) - borders[soil]
        dug = 1 - np.min(left / whole, where=left > DEPTH, initial=1.0)
        return (1 - dug) / np.maximum(x[name] / mesh.medians[name] - dug, 1e-3)

    def gradient(self, flood: float, shift: Array, soil: int) -> float:
        """The steepest exit from this soil during the flood, for these changes in ln k.

        Flow along the slope counts as far as the water fills the top `DEPTH` of it.
        """
        key = flood, (shift + 0.0).tobytes()
        if key not in self._solved:
            nodes, weights = self.inside
            heads = np.array([moment.head for moment in self.seepage.near(flood, flood, shift)])
            outwards = ((heads[:, nodes] * weights).sum(axis=-1) - self.surface) / DEPTH
            along = (1 + outwards).clip(0, 1) * self.along
            self._solved[key] = np.hypot(outwards.clip(min=0), along).max(axis=0)
            self.seepage.forget()
        return float(self._solved[key][self.edges[soil]].max(initial=_STILL))

    def _ridges(self, soil: int) -> list[Ridge]:
        model, steps = self.model, np.eye(self.model.dimension)
        up, down = (self.seepage.drivers(model.values(u), len(u)) for u in (steps, -steps))
        load = partial(self.gradient, self.section.crest, soil=soil)
        return find_ridges(load, (up - down).T / 2, _NEAR * float(self.critical(self.median, soil)))

    @cached_property
    def _tables(self) -> Array:
        """(ridges, stations, floods)"""
        falling = self.floods[::-1]  # each solution starts from a near one, and the crest has many
        tables = [
            [[self.gradient(h, t * ridge.step, soil) for h in falling] for t in STATIONS]
            for soil, ridge in self.ridges
        ]
        return np.array(tables)[..., ::-1]

    def _curve(self, slot: int, flood: float) -> MonotoneCubic:
        if (slot, flood) not in self._curves:
            loads = MonotoneCubic(self.floods, self._tables[slot].T)(flood)
            self._curves[slot, flood] = MonotoneCubic(STATIONS, loads)
        return self._curves[slot, flood]

    def _flood(self, level: float) -> float:
        return flood_within(self.section, level)
