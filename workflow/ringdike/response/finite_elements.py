"""Water in and around a dike by finite elements.

Each solution comes with its derivatives to every soil's ln k, so that thousands of samples near it
need no solution of their own. A mechanism asks for a new one at each design point.
"""

from collections import deque
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.seepage.boundaries import Box
from ringdike.ground.seepage.flow import Flow, NotConverged, Start, solve_steady, solve_transient
from ringdike.ground.seepage.flow_net import flow_net
from ringdike.ground.seepage.results import head_field, phreatic_line
from ringdike.ground.seepage.sensitivity import head_modes
from ringdike.ground.underseepage import WATER_UNIT_WEIGHT
from ringdike.ground.water import Drawdown, HeadField, Water
from ringdike.model.banks import berm_end
from ringdike.model.curve import Details, points
from ringdike.model.quantity import Quantity
from ringdike.model.section import Section
from ringdike.model.surface import surface_inputs
from ringdike.reliability.problem import Values
from ringdike.response.falling_river import TRAPPED, fallen_level
from ringdike.response.flood_wave import Step, flood_steps, wave_inputs
from ringdike.response.seepage_mesh import WORKS, SeepageMesh, mesh_inputs

_GRID = 0.5
"""Solutions lie this far apart in ln k, so that nearby design points share one."""
_FARTHEST = 8.0
_STARTS = 200
_REACH = 7
"""Dike heights beyond the toes within which a slip or a drawing can lie."""
_UNSOLVED = "seepage did not converge for some remote conductivities; nearer ones were used"
_CRACKED = "the cover lifts in high floods and is taken to crack, which limits the head under it"
_AT_MEDIAN = (
    "_h",
    "polder_level_m",
    "daily_level_m",
    "specific_yield",
    "specific_storage",
    "_efficiency",
)
"""Inputs whose spread would matter, but does not reach the heads."""


def held_by_seepage(quantities: Mapping[str, Quantity], but: Collection[str]) -> list[str]:
    """Those that a mechanism with finite elements builds into its mesh, floods and loads."""

    def is_held(name: str, own: Quantity) -> bool:
        if "." in name:
            return name.endswith(_AT_MEDIAN) or (not own.sd and ".thickness" in name)
        return not name.endswith(("_conductivity_m_s", "_kn_m3", "_days", "foreland_m", "_cycles"))

    return [name for name, own in quantities.items() if name not in but and is_held(name, own)]


@dataclass(frozen=True, eq=False)
class Moment:
    """The heads at one moment of a flood, for conductivities `shift` from the median in ln k."""

    model: SeepageMesh
    shift: Array
    flow: Flow
    head: Array
    find_modes: Callable[[], Array]
    flood: float
    river: float
    hours: float | None = None
    trapped: bool = False

    @property
    def polder(self) -> float:
        return max(self.flood, self.model.polder) if self.trapped else self.model.polder

    @cached_property
    def water(self) -> Water:
        field = head_field(self.model.mesh, self.head, self.find_modes())
        assert field.modes is not None
        first, last = np.searchsorted(field.x, self._window[:2])
        near = slice(max(first - 1, 0), last + 1)
        heads = HeadField(field.x[near], field.z[near], field.head[near], field.modes[:, near])
        return Water(WATER_UNIT_WEIGHT, heads, self._pond())

    def drawing(self, net: bool) -> Details:
        table = phreatic_line(self.model.mesh, self.head)
        first, last = np.searchsorted(table[:, 0], self._window[:2])
        lines = flow_net(self.flow, window=self._window) if net else {}
        return Details(
            river_level=self.river,
            trapped_level=self.polder if self.trapped else None,
            hours_after_peak=self.hours,
            phreatic_line=points(table[max(first - 1, 0) : last + 1]),
            equipotentials=tuple(map(points, lines.get("equipotentials", ()))),
            flow_lines=tuple(map(points, lines.get("flow_lines", ()))),
        )

    @cached_property
    def _window(self) -> Box:
        section = self.model.section
        height, profile = section.crest - section.land_level, section.profile
        foot = berm_end(profile, section.land_level)[0]
        sides = profile.outer_toe - _REACH * height, foot + _REACH * height
        return Box(*sides, section.land_level - 2 * height, section.crest)

    def _pond(self) -> Array:
        """Free water as the mesh sees it: a shore runs up to the next dry node. A sharper one
        would leave pressure just under the ground there with no water on top of it."""
        model, mesh = self.model, self.model.mesh
        ground = mesh.outline[mesh.rungs[0, -1, 0] - mesh.rungs[0, 0, 0] :]
        ground = ground[: np.flatnonzero(ground == mesh.rungs[-1, -1, 1])[0] + 1]
        x, z = mesh.x[ground], mesh.z[ground]
        level = model.boundaries(self.river, self.polder).head[ground]
        floor, wet = mesh.z.min(), ~np.isnan(level)
        shore = [
            (x[0] - 1e4, self.river),
            (x[0], self.river),
            (x[0], level[0] if wet[0] else floor),
        ]
        for i in np.flatnonzero(wet[:-1] != wet[1:]):
            if wet[i]:
                shore += [(x[i], level[i]), (x[i + 1], z[i + 1]), (x[i + 1], floor)]
            else:
                shore += [(x[i], floor), (x[i], z[i]), (x[i + 1], level[i + 1])]
        shore += [(x[-1], shore[-1][1]), (x[-1], self.polder), (x[-1] + 1e4, self.polder)]
        return np.array(shore)


class FiniteElements:
    """Steady flow, or a flood wave where the section has a flood duration."""

    honours = WORKS

    def __init__(
        self, section: Section, medians: Values, refinement: float = 1.0, cracks: bool = True
    ) -> None:
        self.model = SeepageMesh(section, medians, refinement, cracks)
        self.steps = round(4 * refinement)
        self.transient, self.trapped = "flood_duration_h" in medians, TRAPPED in medians
        self._steady: dict[tuple[float, float | None, bytes], Flow] = {}
        self._starts: deque[tuple[Array, Start]] = deque(maxlen=_STARTS)
        self._moments: dict[tuple[float, float, bytes], list[Moment]] = {}
        self.warnings: list[str] = []
        self.held_fixed = [n for n in self.needs(section) if n.endswith(_AT_MEDIAN)]
        self.held_fixed += surface_inputs(section.quantities)

    @staticmethod
    def needs(section: Section) -> list[str]:
        return [*mesh_inputs(section), *wave_inputs(section)]

    def drivers(self, x: Values, count: int) -> Array:
        """(count, soils): the change in each ln k."""
        return np.broadcast_to(self.model.log_shift(x), (count, len(self.model.median_k)))

    @staticmethod
    def coefficients(drivers: Array, shift: Array) -> Array:
        """Of the modes of a moment with this `shift`. A head levels off as one soil comes to carry
        all of the loss or none of it. Between two equal resistances it follows 2·tanh(Δ ln k / 2)
        exactly."""
        return 2 * np.tanh((drivers - shift) / 2)

    def moments(self, flood: float, river: float, x: Values) -> list[Moment]:
        """The moments that may be the worst. In steady flow that is one: the river has stood at
        `flood` for ever, and has just fallen to `river`."""
        shift = self.model.log_shift(x).clip(-_FARTHEST, _FARTHEST)
        return self.near(flood, river, np.round(shift / _GRID) * _GRID + 0.0)

    def near(self, flood: float, river: float, shift: Array) -> list[Moment]:
        """For this change in ln k or, if that does not converge, for a smaller one."""
        key = flood, river, shift.tobytes()
        if key not in self._moments:
            try:
                self._moments[key] = self.solve(flood, river, shift)
            except NotConverged:
                if not shift.any():
                    raise
                self.warnings.append(_UNSOLVED)
                self._moments[key] = self.near(flood, river, np.trunc(shift / 2 / _GRID) * _GRID)
        return self._moments[key]

    def solve(self, flood: float, river: float, shift: Array) -> list[Moment]:
        if self.trapped:
            return [self._trapped(flood, river, shift)]
        return self._wave(flood, shift) if self.transient else [self._fallen(flood, river, shift)]

    def forget(self) -> None:
        """Free the memory that the solutions take."""
        self._steady.clear()
        self._moments.clear()

    def at_rest(self, level: float) -> Moment:
        """Steady flow through the median soil."""
        return self._fallen(level, level, np.zeros(len(self.model.median_k)))

    def drawdown(self, moment: Moment) -> Drawdown:
        """Steady flow at the flood, and in the median soil at the level to which it has fallen."""
        flood, river, median = moment.flood, moment.river, np.zeros(len(self.model.median_k))
        before = (self._trapped if self.trapped else self._fallen)(flood, flood, moment.shift)
        drained = self._trapped(flood, river, median) if self.trapped else self.at_rest(river)
        return Drawdown(before.water, drained.water.heads)

    def _fallen(self, flood: float, river: float, shift: Array) -> Moment:
        flow, mesh, section = self._flow(flood, shift), self.model.mesh, self.model.section
        # The soil has no time to drain: its pressure falls by the weight of the water that left.
        ground = section.profile.level_at(np.minimum(mesh.x, section.profile.outer_crest))
        lifted = (flood - np.maximum(river, ground)).clip(min=0)
        head = flow.head - lifted
        return Moment(self.model, shift, flow, head, lambda: head_modes([flow])[0], flood, river)

    def _trapped(self, flood: float, river: float, shift: Array) -> Moment:
        """Steady flow back to the river, from land that stays flooded."""
        flow = self._flow(river, shift, max(flood, self.model.polder))
        return Moment(
            self.model,
            shift,
            flow,
            flow.head,
            lambda: head_modes([flow])[0],
            flood,
            river,
            trapped=True,
        )

    def _flow(self, river: float, shift: Array, polder: float | None = None) -> Flow:
        key, model = (river, polder, shift.tobytes()), self.model
        if key not in self._steady:
            place, start = np.r_[river, shift - shift.mean()], None
            if self._starts:
                distance = np.linalg.norm([other for other, _ in self._starts] - place, axis=1)
                start = self._starts[int(distance.argmin())][1]
            flow = self._steady[key] = solve_steady(
                model.network,
                model.permeability(shift),
                model.boundaries(river, polder),
                model.medians.get("capillary_height_m"),
                start,
            )
            if not shift.any() and model.is_cracked(flow.held):
                self.warnings.append(_CRACKED)
            self._starts.append((place, Start(flow.potential, flow.held)))
        return self._steady[key]

    def _wave(self, flood: float, shift: Array) -> list[Moment]:
        model, x = self.model, self.model.medians
        daily = min(x.get("daily_level_m", model.polder), flood)
        low = fallen_level(model.section, flood, x.get("drawdown_m", 0.0))
        steps = flood_steps(x, daily, flood, low, self.steps)
        start = self._flow(daily, shift)
        given = [(step.seconds, model.boundaries(step.river)) for step in steps]
        flows = [start, *solve_transient(start, model.permeability(shift), given, loading=True)]
        if not shift.any() and any(model.is_cracked(flow.held) for flow in flows):
            self.warnings.append(_CRACKED)
        modes = cache(partial(head_modes, flows))

        def moment(i: int, step: Step) -> Moment:
            flow, hours = flows[i], round(step.hours, 1)
            return Moment(
                model, shift, flow, flow.head, lambda: modes()[i], flood, step.river, hours
            )

        return [moment(i, step) for i, step in enumerate(steps, 1) if step.hours >= 0]
