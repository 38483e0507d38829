"""Saturated and unsaturated flow, with a free surface and seepage faces.

Above the water table, conductivity and drainable water fall as exp(suction / capillary height)
(Gardner 1958). In Kirchhoff's potential u, which is the pressure head where the soil is saturated,
that share is s = min(1, 1 + u / capillary height) and the flow along an edge is

    conductance · (Δu + s·Δz),  with s taken at the upper end (Alt 1980).

The equations are linear once it is known which nodes are saturated and which spill. Newton's method
settles those two sets, in a handful of steps, whatever the contrast between the soils.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.ground.seepage import edges
from ringdike.ground.seepage.band import Factors
from ringdike.ground.seepage.boundaries import Boundaries
from ringdike.ground.seepage.network import Network, Permeability

SHARP = 1e-4
"""The default capillary height, as a share of the section's height: a plain free surface."""
_FIRST_STEPS, _STEPS = 14, 25


class NotConverged(InputError):
    """The flow could not be solved. No result is given in its place."""


class Start(NamedTuple):
    """What an earlier solution on the same mesh gives Newton's method."""

    potential: Array
    held: Array


@dataclass(frozen=True, eq=False)
class Flow:
    """`outflow` leaves each node for the outside, and `storing` goes into its pores."""

    equations: "Equations"
    potential: Array
    held: Array
    outflow: Array
    storing: Array
    iterations: int
    factors: Factors = field(repr=False)

    @cached_property
    def saturation(self) -> Array:
        return self.equations.saturation(self.potential)

    @property
    def wet(self) -> Array:
        return self.potential >= 0

    @cached_property
    def head(self) -> Array:
        """Above the water table it is only fit to place that table between two nodes."""
        mesh = self.equations.network.mesh
        return mesh.z + self.potential - (1 - self.saturation) * mesh.rise

    @cached_property
    def _net_outflows(self) -> Array:
        """Each body of water counts once, with what it takes less what it gives."""
        fixed = self.equations.fixed
        _, body = np.unique(self.equations.boundaries.head[fixed], return_inverse=True)
        return np.r_[np.bincount(body, self.outflow[fixed]), self.outflow[~fixed]]

    @property
    def discharge(self) -> float:
        return float(self._net_outflows.clip(min=0).sum())

    @property
    def inflow(self) -> float:
        return float(-self._net_outflows.clip(max=0).sum())

    @property
    def imbalance(self) -> float:
        """Water that is not accounted for, as a share of all that moves."""
        moving = max(self.inflow, self.discharge, self.equations.least_flow)
        return float(abs(self.outflow.sum() + self.storing.sum()) / moving)


class Equations:
    """The water balance of every node."""

    def __init__(
        self, network: Network, k: Permeability, boundaries: Boundaries, capillary_height: float
    ) -> None:
        self.network, self.boundaries, self.capillary_height = network, boundaries, capillary_height
        z = network.mesh.z
        self.parts = network.conductance(k)
        self.conductance = self.parts[0] + self.parts[1]
        self.drop = z[network.first] - z[network.second]
        self.take_saturation_from(self.drop > 0)
        self.wells_by_soil = [network.well_conductance(well, k) for well in boundaries.wells]
        self.wells = [
            (own.sum(axis=1), np.maximum(well.head - z, 0.0))
            for own, well in zip(self.wells_by_soil, boundaries.wells, strict=True)
        ]
        self.fixed = ~np.isnan(boundaries.head)
        self.ceiling = np.where(self.fixed, boundaries.head, boundaries.limit) - z
        self.height = float(np.ptp(z))
        size, ends = np.abs(self.conductance), (network.first, network.second)
        self.scale = np.add(*(np.bincount(end, size, len(z)) for end in ends))
        self.least_flow = 1e-9 * self.height * float(self.scale.max())
        self.yielding, self.elastic, self.before = np.zeros((3, len(z)))
        self.stores = False

    def take_saturation_from(self, first: Array) -> None:
        self.source = np.where(first, self.network.first, self.network.second)

    def add_storage(self, k: Permeability, before: Array, seconds: float) -> None:
        assert k.specific_yield is not None and k.specific_storage is not None
        self.yielding = self.network.volume @ k.specific_yield / seconds
        self.elastic = self.network.volume @ k.specific_storage / seconds
        self.before, self.stores = self.stored(before), True

    def saturation(self, u: Array) -> Array:
        return 1 + np.minimum(u, 0) / self.capillary_height

    def stored(self, u: Array) -> Array:
        return self.yielding * (self.saturation(u) - 1) + self.elastic * np.maximum(u, 0)

    def capacity(self, u: Array) -> Array:
        return np.where(u < 0, self.yielding / self.capillary_height, self.elastic)

    def driving(self, u: Array) -> Array:
        network = self.network
        return u[network.first] - u[network.second] + self.saturation(u)[self.source] * self.drop

    def exchange(self, u: Array) -> Array:
        """What leaves by leaks and wells, less the given inflow."""
        b = self.boundaries
        flow = b.leakance * (u + self.network.mesh.z - b.outside) - b.inflow
        if self.wells:
            flow += sum(c * np.maximum(u - level, 0) for c, level in self.wells)
        return flow

    def residual(self, u: Array) -> Array:
        flows = np.zeros((2, len(u)))
        edges.add_flows(*self._edges, self.drop, u, self.saturation(u), flows)
        found = flows[0] - flows[1] + self.exchange(u)
        return found + self.stored(u) - self.before if self.stores else found

    def matrix(self, u: Array, held: Array) -> tuple[Array, Array]:
        """Of Newton's method: its diagonal, and its upper and lower entry for each edge."""
        slopes, across = np.zeros((2, len(u))), np.zeros(self.parts.shape)
        gravity = self.conductance * self.drop / self.capillary_height
        edges.add_slopes(*self._edges, gravity, u < 0, held, slopes, across)
        diagonal = slopes[0] + slopes[1] + self.boundaries.leakance
        if self.stores:
            diagonal += self.capacity(u)
        if self.wells:
            diagonal += sum(c * (u > level) for c, level in self.wells)
        return np.where(held, self.scale, diagonal), across

    @property
    def _edges(self) -> tuple[Any, ...]:
        return self.network.first, self.network.second, self.source, self.conductance


def solve_steady(
    network: Network,
    k: Permeability,
    boundaries: Boundaries,
    capillary_height: float | None = None,
    start: Flow | Start | None = None,
) -> Flow:
    if np.isnan(boundaries.head).all() and not (
        boundaries.leakance.any() or boundaries.inflow.any()
    ):
        raise InputError("No water reaches the section. Give a level above its base.")
    return _solve(_equations(network, k, boundaries, capillary_height), start)


def solve_transient(
    start: Flow, k: Permeability, steps: Iterable[tuple[float, Boundaries]], loading: bool = False
) -> Iterator[Flow]:
    """The flow after each step of so many seconds, by the backward Euler method.

    With `loading`, the pressure in saturated soil first changes by the weight of the water that has
    come or gone above it (Skempton's B = 1), and drains from there.
    """
    flow = start
    for seconds, boundaries in steps:
        equations = Equations(
            start.equations.network, k, boundaries, start.equations.capillary_height
        )
        equations.add_storage(k, flow.potential, seconds)
        if loading:
            added = boundaries.water_above() - flow.equations.boundaries.water_above()
            equations.before += equations.elastic * added.clip(min=-flow.potential) * flow.wet
        yield (flow := _solve(equations, flow))


def _equations(
    network: Network, k: Permeability, boundaries: Boundaries, capillary_height: float | None
) -> Equations:
    sharp = SHARP * float(np.ptp(network.mesh.z))
    return Equations(network, k, boundaries, max(capillary_height or 0.0, sharp))


def _solve(equations: Equations, start: Flow | Start | None) -> Flow:
    """If the sets keep changing, start from a thick capillary zone and thin it step by step."""
    spilling = np.isfinite(equations.ceiling)
    saturated = np.zeros(len(spilling)), spilling
    u, held = saturated if start is None else (start.potential, start.held & spilling)
    flow, done = _newton(equations, u, held, _FIRST_STEPS)
    if done:
        return flow
    wanted = equations.capillary_height
    for attempt, stages in enumerate((5, 5, 25)):
        if attempt == 1:
            # An obtuse triangle has a negative edge. Reading s at its lower end restores
            # monotonicity, at the price of a water table up to one element too high there.
            equations.take_saturation_from(equations.drop * equations.conductance > 0)
        u, held = saturated
        for height in np.geomspace(max(equations.height / 3, wanted), wanted, stages):
            equations.capillary_height = float(height)
            flow, done = _newton(equations, u, held, _STEPS)
            u, held = flow.potential, flow.held
        if done:
            return flow
    raise NotConverged("The seepage analysis did not converge. Try another mesh refinement.")


def _newton(equations: Equations, u: Array, held: Array, steps: int) -> tuple[Flow, bool]:
    held = held | equations.fixed
    tolerance, factors = 1e-9 * equations.height, Factors(equations.network.band)
    for iteration in range(1, steps + 1):
        u = np.where(held, equations.ceiling, u)
        factors.update(*equations.matrix(u, held))
        u = u - factors.solve(np.where(held, 0.0, equations.residual(u)))
        residual = equations.residual(u)
        error = residual / equations.scale
        release = held & ~equations.fixed & (error > tolerance)
        spill = ~held & (u > equations.ceiling + tolerance)
        done = not (release.any() or spill.any()) and (np.abs(error[~held]) <= tolerance).all()
        if done or iteration == steps or not np.isfinite(u).all():
            break
        held = (held & ~release) | spill
    outflow = equations.exchange(u) - np.where(held, residual, 0.0)
    storing = equations.stored(u) - equations.before
    return Flow(equations, u, held, outflow, storing, iteration, factors), bool(done)
