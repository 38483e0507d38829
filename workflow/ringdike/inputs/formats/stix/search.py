"""Search the grid, the areas or the band that a calculation gives."""

from collections.abc import Callable
from functools import cache
from itertools import product
from math import inf, prod
from typing import NamedTuple

import numpy as np
import shapely
from scipy.optimize import differential_evolution, minimize

from ringdike.arrays import Array
from ringdike.ground.slope import Circle, Polyline, Slices, Surface, UpliftVan
from ringdike.inputs.formats.stix.parts import Node

Rating = Callable[[Surface], float]
MOST_CIRCLES = 200_000
MOST_MOVES = 20
POPULATION, GENERATIONS = 60, 70


class Searched(NamedTuple):
    surface: Surface
    on_edge: bool


def admits(limits: Node, forbidden: list[Array]) -> Callable[[Slices], bool]:
    """The test of a slip against the least size, the zones of its ends, and forbidden lines."""
    depth = length = 0.0
    if limits["IsSizeConstraintsEnabled"]:
        depth, length = (limits[f"MinimumSlipPlane{key}"].number() for key in ("Depth", "Length"))
    zones = {
        end: (limits[f"XLeftZone{zone}"].number(), limits[f"WidthZone{zone}"].number(0))
        for end, zone in ((0, "A"), (-1, "B"))
        if limits[f"IsZone{zone}ConstraintsEnabled"]
    }
    least_angle = limits["MinimumAngleBetweenSlices"].number() if limits["IsEnabled"] else 0.0
    barriers = shapely.MultiLineString(forbidden)

    def test(slices: Slices) -> bool:
        points = slices.points
        return bool(
            all(left <= points[end, 0] <= left + width for end, (left, width) in zones.items())
            and (depth <= 0 or slices.depth >= depth)
            and np.hypot(*(points[-1] - points[0])) >= length
            and 180 - abs(np.diff(slices.base_angle)).max() >= least_angle
            and not (forbidden and barriers.intersects(shapely.LineString(points)))
        )

    return test


def search_grid(settings: Node, rate: Rating) -> Searched:
    """Every centre with every tangent. If allowed, the grid follows a minimum on its edge."""
    grid, tangents = settings["SearchGrid"], settings["TangentLines"]
    origin = np.array([*grid["BottomLeft"].point(), tangents["BottomTangentLineZ"].number()])
    step = np.array([node["Space"].number(0) for node in (grid, grid, tangents)])
    counts = grid["NumberOfPointsInX"], grid["NumberOfPointsInZ"], tangents["NumberOfTangentLines"]
    size = np.array([int(count.number(1, MOST_CIRCLES)) for count in counts])
    if prod(size.tolist()) > MOST_CIRCLES:
        raise grid.refusal(f"makes more than {MOST_CIRCLES:,} circles", "Coarsen it.")

    def circle(place: tuple[int, ...]) -> Circle:
        x, y, level = (origin + step * place).tolist()
        return Circle(x, y, y - level)

    rate_place = cache(lambda place: rate(circle(place)))
    low = np.zeros(3, dtype=int)
    for _ in range(MOST_MOVES):
        best = min(product(*map(range, low, low + size)), key=rate_place)
        move = ((best == low + size - 1).astype(int) - (best == low)) * (size > 2)
        fixed = not settings["GridEnhancements"]["ExtrapolateSearchSpace"]
        if fixed or not move.any() or rate_place(best) == inf:
            break
        low += move * (size // 2)
    return Searched(circle(best), bool(move.any()))


def search_areas(settings: Node, rate: Rating) -> Searched:
    """Uplift-Van from two areas and a band of tangents. As in D-Stability, it may leave them."""
    bounds = []
    for area in (settings["SearchAreaA"], settings["SearchAreaB"]):
        left, top = area["TopLeft"].point()
        bounds += [(left, left + area["Width"].number(0)), (top - area["Height"].number(0), top)]
    top = settings["TangentArea"]["TopZ"].number()
    low, high = np.array([*bounds, (top - settings["TangentArea"]["Height"].number(0), top)]).T

    def slip(shares: Array) -> UpliftVan:
        return UpliftVan(*(low + shares * (high - low)).tolist())

    best = _evolve(slip, 5, rate)
    for step in (0.3, -0.1, 0.03):
        options = {"initial_simplex": best + step * np.eye(6, 5, -1), "maxfev": 500}
        best = minimize(_cost, best, (slip, rate), "Nelder-Mead", options=options).x
    return Searched(slip(best), False)


def search_band(settings: Node, rate: Rating, ground: Callable[[Array], Array]) -> Searched:
    """A polyline with each corner between the matching corners of two lines."""
    first, second = settings["SlipPlaneA"].line(2), settings["SlipPlaneB"].line(2)
    if len(first) != len(second):
        raise settings["SlipPlaneB"].refusal("must have as many points as SlipPlaneA")

    def polyline(shares: Array) -> Polyline:
        points = first + shares[:, None] * (second - first)
        points[[0, -1], 1] = ground(points[[0, -1], 0])
        return Polyline(points)

    best = _evolve(polyline, len(first), rate)
    return Searched(polyline(best), bool((abs(best - 0.5) > 0.495).any()))


def _cost(shares: Array, shape: Callable[[Array], Surface], rate: Rating) -> float:
    return min(rate(shape(shares)), 1e6)


def _evolve(shape: Callable[[Array], Surface], size: int, rate: Rating) -> Array:
    """Differential evolution in the unit cube, from a fixed seed. Half starts on its diagonal."""
    random = np.random.default_rng(0)
    start = random.random((POPULATION, size))
    start[::2] = 0.8 * random.random((POPULATION // 2, 1)) + 0.2 * start[::2]
    best: Array = differential_evolution(
        _cost,
        [(0, 1)] * size,
        (shape, rate),
        strategy="randtobest1bin",
        maxiter=GENERATIONS,
        tol=0,
        atol=0,
        recombination=0.9,
        init=start,
        polish=False,
        seed=random,
    ).x
    return best
