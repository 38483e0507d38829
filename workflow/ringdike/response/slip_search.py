"""The critical slip surface of one slope of a section, for one flood and one set of values."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.ground.remains import Remains
from ringdike.ground.slope import Critical, Load, Sheet, Slope, TensionCrack, search_slip
from ringdike.model.banks import berm_end, last_toe
from ringdike.model.cross_section import CrossSection
from ringdike.model.ground import Ground
from ringdike.model.parameters import REMAINS
from ringdike.model.section import Section
from ringdike.model.works import Reinforcement
from ringdike.reliability.problem import Values
from ringdike.response.finite_elements import FiniteElements, Moment
from ringdike.response.simple_lines import Lines, SimpleLines
from ringdike.response.slope_ground import SlopeGround

Pressures: TypeAlias = Moment | Lines

SIMPLE = "simple_lines"
LOADS = (
    "traffic_load_kpa",
    "traffic_width_m",
    "seismic_coefficient",
    "tension_crack_m",
    "tension_crack_water_m",
)
PULL, PUSH = Reinforcement.first_parameter(), "horizontal_load_kpa"
FORCES = (PULL, PUSH)
"""The loads that each sample has for itself."""
_LEAST_FORCE = 1e-3
_PUSHED_DEPTH = 1.0
"""A shallower slip carries no horizontal load, which would only scrape a skin off the crest."""
_REACH = 5
"""A slip may end this many dike heights beyond the toe, or beyond the foot of a low berm."""
_SOUND = 1.5
"""A berm's end with a lower safety factor is worth a note."""


@dataclass(frozen=True, eq=False)
class Slip:
    critical: Critical
    pressures: Pressures
    forces: tuple[float, ...] = ()
    """The values of `FORCES` on its slices; nothing where the section has neither."""

    def gap(self, other: "Slip") -> float:
        """How far their ends and their lowest points lie apart, in metres."""
        own, theirs = (slip.critical.slices.points for slip in (self, other))
        depth = abs(own[:, 1].min() - theirs[:, 1].min())
        return float(np.abs(own[[0, -1], 0] - theirs[[0, -1], 0]).sum() + 3 * depth)


def pore_pressure_model(options: Mapping[str, Any]) -> type[FiniteElements] | type[SimpleLines]:
    return SimpleLines if options.get("pore_pressure") == SIMPLE else FiniteElements


class SlipSearch:
    """Geometry and `LOADS` are those of the medians. `direction` +1 slides towards the land. With
    `leaves_below`, only those slips count whose remains hold less than that level."""

    def __init__(
        self,
        section: Section,
        options: Mapping[str, Any],
        direction: int,
        ground: SlopeGround,
        medians: Values,
        leaves_below: float | None = None,
    ) -> None:
        self.leaves_below = leaves_below
        self.section, self.options, self.direction = section, options, direction
        self.ground, self.medians = ground, medians
        self.method = options.get("equilibrium", "bishop")
        self._grounds: dict[float, CrossSection] = {}
        self.water: FiniteElements | SimpleLines = (
            SimpleLines(section, medians)
            if pore_pressure_model(options) is SimpleLines
            else FiniteElements(section, medians, options.get("refinement", 1.0))
        )
        self._slopes: dict[Pressures, Slope] = {}
        self._worst_moment: dict[float, int] = {}
        self.hollows: list[Array] = []
        """Those that each scan of the whole slope has met."""

    def find(
        self, flood: float, river: float, x: Values, start: Slip | None = None, scan: bool = True
    ) -> Slip:
        """Near `start` only, if that is given. Otherwise over the whole slope, but without `scan`
        only from the `hollows`. Of a flood wave's moments, that one counts which is worst for the
        median soil."""
        moments = self.water.moments(flood, river, x)
        if len(moments) > 1 and flood not in self._worst_moment:
            typical = self.water.moments(flood, river, self.medians)
            ends = [typical[0], typical[-1]] * (scan and not start)
            factors = {
                own: self.under(own, self.medians, scan=own in ends).critical.factor
                for own in dict.fromkeys([*ends, *typical])
            }
            self._worst_moment[flood] = int(np.argmin([factors[own] for own in typical]))
        return self.under(moments[self._worst_moment.get(flood, 0)], x, start, scan)

    def under(
        self,
        pressures: Pressures,
        x: Values,
        start: Slip | None = None,
        scan: bool = True,
        **limits: Any,
    ) -> Slip:
        if pressures not in self._slopes:
            self._slopes[pressures] = self.slope(pressures)
        coefficients = self.water.coefficients(self.water.drivers(x, 1)[0], pressures.shift)
        slope, forces = self._slopes[pressures], self._forces(x)
        if forces != self._forces(self.medians):
            slope = replace(slope, loads=self._loads(x), sheets=self._sheets(x))
        search: Callable[..., Critical] = partial(
            search_slip,
            soils=self.ground.soils(x, 1)[0],
            method=self.method,
            shape=self.options.get("shape", "circle"),
            direction=self.direction,
            coefficients=coefficients if coefficients.size else None,
            start=start.critical.surface if start else None,
            known=None if scan or not self.hollows else np.concatenate(self.hollows),
            **self._limits | limits,
        )
        depth = self.options.get("min_depth_m", 0.0)
        if PUSH not in self.medians or depth >= _PUSHED_DEPTH:
            found = [search(slope, min_depth=depth)]
        else:
            unpushed = replace(slope, loads=[load._replace(horizontal=0.0) for load in slope.loads])
            found = [search(slope, min_depth=_PUSHED_DEPTH), search(unpushed, min_depth=depth)]
        self.hollows += [own.hollows for own in found if own.hollows is not None and not limits]
        return Slip(min(found, key=lambda own: own.factor), pressures, forces)

    def margin(self, flood: float, river: float, x: Values, start: Slip) -> float:
        """ln(model factor · safety factor) of the critical slip near `start`."""
        factor = (
            x.get("slope_model_factor", 1.0) * self.find(flood, river, x, start).critical.factor
        )
        return math.log(min(max(factor, 1e-6), 1e6))

    def doubts(self, slip: Slip) -> list[str]:
        """A slip that stops at the crest because it must reach it is no cause for doubt."""
        asked = "entry_right" if self.direction > 0 else "entry_left"
        edges = {edge for edge in slip.critical.edges if edge.startswith(("entry", "exit"))}
        found = []
        if edges - ({asked} if self.options.get("reach_crest") else set()):
            found.append("the critical surface lies on the edge of the search")
        if slip.critical.fell_back:
            found.append(f"{self.method} has no admissible solution on the critical surface")
        return found

    def beside_the_dike(self, slip: Slip) -> list[str]:
        """A slip that begins on a low berm leaves the dike whole, but shortens the berm."""
        profile, land = self.section.profile, self.section.land_level
        toe, foot = last_toe(profile, land), berm_end(profile, land)[0]
        if self.direction < 0 or foot <= toe:
            return []
        factor = self.under(slip.pressures, self.medians, entry=(toe, foot)).critical.factor
        return [
            f"the end of the berm has a safety factor of {factor:.2f} with the river at the crest; "
            "its slip does not reach the dike and is not counted"
        ] * bool(factor < _SOUND)

    def slope(self, pressures: Pressures) -> Slope:
        x, crack, daily = {n: float(v) for n, v in self.medians.items()}, None, None
        if depth := x.get("tension_crack_m"):
            crack = TensionCrack(depth, min(x.get("tension_crack_water_m", 0.0), depth))
        if any("shansep_ratio" in names for names in self.ground.properties.values()):
            level = x.get("daily_level_m", x.get("polder_level_m", self.section.land_level))
            daily = self.water.at_rest(level).water
        seismic = x.get("seismic_coefficient", 0.0)
        ground, land = self._ground(pressures.flood), self.section.land_level
        water: Any = self.water
        drawdown = water.drawdown(pressures) if self.ground.holds_water else None
        loads, sheets = self._loads(x), self._sheets(x)
        return Slope(ground, pressures.water, seismic, crack, loads, daily, land, sheets, drawdown)

    def _forces(self, x: Values) -> tuple[float, ...]:
        """Above zero, so that another sample's can be a multiple of them."""
        if not any(name in self.medians for name in FORCES):
            return ()
        return tuple(max(float(x.get(name, 0.0)), _LEAST_FORCE) for name in FORCES)

    def _loads(self, x: Values) -> list[Load]:
        """Along the edge of the crest that is nearest the slope, and pushing towards that."""
        profile, pressure = self.section.profile, float(self.medians.get("traffic_load_kpa", 0.0))
        push = self._forces(x)[1] if PUSH in self.medians else 0.0
        width = min(float(self.medians.get("traffic_width_m", np.inf)), profile.crest_width)
        left = profile.inner_crest - width if self.direction > 0 else profile.outer_crest
        return [Load(left, left + width, pressure, self.direction * push)] * bool(pressure or push)

    def _sheets(self, x: Values) -> list[Sheet]:
        if (box := Ground(self.section, self.medians).sheet()) is None:
            return []
        return [Sheet(np.array([box[::2], box[1::2]]), self._forces(x)[0])]

    def _ground(self, flood: float) -> CrossSection:
        key = flood if self.section.saturated_body_soil else 0.0
        if key not in self._grounds:
            self._grounds[key] = self.ground.at(
                flood, self.medians, lambda h: self.water.at_rest(h).water
            )
        return self._grounds[key]

    @cached_property
    def remains(self) -> Remains:
        section = self.section
        shape = (section.quantities[name].median for name in REMAINS)
        return Remains(section.profile, section.land_level, section.crest, self.direction, *shape)

    @cached_property
    def _limits(self) -> dict[str, Any]:
        limits = self._whole_slope()
        if self.leaves_below is None:
            return limits
        (left, right), last = limits["entry"], self.remains.last_entry(self.leaves_below)
        if last is None:
            raise InputError("no slip leaves so little of the dike")
        entry = (left, min(right, last)) if self.direction > 0 else (max(left, last), right)
        return limits | {"entry": entry}

    def _whole_slope(self) -> dict[str, Any]:
        profile, to_crest = self.section.profile, self.options.get("reach_crest")
        reach = _REACH * (self.section.crest - self.section.land_level)
        if self.direction > 0:
            land = self.section.land_level
            toe, foot = last_toe(profile, land), berm_end(profile, land)[0]
            entry = profile.outer_toe, profile.inner_crest if to_crest else toe
            return {"entry": entry, "exit": (profile.inner_crest, max(toe, foot) + reach)}
        entry = profile.outer_crest if to_crest else profile.outer_toe, profile.inner_toe
        return {"entry": entry, "exit": (profile.outer_toe - reach, profile.outer_crest)}
