"""The ring by equivalent planes: Hohenbichler–Rackwitz, and Ditlevsen's bounds."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, permutations

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array, Number
from ringdike.model.beta import beta_of
from ringdike.model.curve import unit_rows
from ringdike.reliability.bivariate import both_fail
from ringdike.reliability.systems import ditlevsen_bounds, hohenbichler_series
from ringdike.ring.combine import Element, Ring
from ringdike.ring.joint_year import JointYear
from ringdike.ring.stretches import Stretch

FLOOD = "flood level"
_PAIRED = 80
_LEAST_SHARE = 1e-7
_NUMERICAL_ERROR = 0.005
"""The pairs are approximate, so the bounds are widened by this share."""
_NEIGHBOURS = 2.0
"""Within this many correlation distances, two stretches share local variation."""


def density(u: Number) -> Number:
    return np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)


def breach_variable(mechanism: str) -> str:
    return f"breach after {mechanism}"


def annual_plane(ring: Ring, element: Element) -> dict[str, float]:
    """The sensitivity of the element's annual β to each variable that the ring shares."""
    stretch = element.stretch
    slope = density(stretch.interpolate(ring.middles, stretch.failure_beta))
    common = stretch.on_own_levels(ring.middles, ring.weights * slope) @ _common(stretch)
    plane = dict(zip(stretch.curve.variables, stretch.breach_probability * common, strict=True))
    plane[FLOOD] = -(element.given @ ring.flood_moments)
    if stretch.breach_probability < 1:
        failure = element.annual / stretch.breach_probability
        draw = density(ndtri(stretch.breach_probability))
        plane[breach_variable(element.mechanism)] = -failure * draw
    scale = max(density(beta_of(element.annual)), math.hypot(*plane.values()))
    return {name: value / scale for name, value in plane.items()}


def _common(stretch: Stretch) -> Array:
    """The sensitivity of the whole stretch's β to the common parts, (levels, variables)."""
    curve = stretch.curve
    shared = np.sqrt(curve.rho_x) * (stretch.per_metre is None)
    return np.asarray(stretch.gain[:, None] * curve.alpha * shared)


def hohenbichler_probability(ring: Ring) -> float:
    """Each mechanism over its sections, then the mechanisms together."""
    planes: Iterable[dict[str, float]] = (annual_plane(ring, own) for own in ring.elements)
    if ring.year:
        planes = _by_river(ring, ring.year, list(planes))
    alpha = _side_by_side(planes, len(ring.elements))
    beta = beta_of(np.array([element.annual for element in ring.elements]))
    mechanism = np.array([element.mechanism for element in ring.elements])
    merged = [hohenbichler_series(beta[mechanism == m], alpha[mechanism == m]) for m in ring.stacks]
    betas, alphas = map(np.array, zip(*merged, strict=True))
    return float(ndtr(-hohenbichler_series(betas, alphas)[0]))


def _side_by_side(planes: Iterable[dict[str, float]], count: int) -> Array:
    """A row for each, and a column for each variable in the order of their names."""
    columns: dict[str, Array] = defaultdict(lambda: np.zeros(count))
    for row, plane in enumerate(planes):
        for name, value in plane.items():
            columns[name][row] = value
    return np.column_stack([columns[name] for name in sorted(columns)])


def _by_river(
    ring: Ring, year: JointYear, planes: list[dict[str, float]]
) -> list[dict[str, float]]:
    """Each river has its own flood, weather and breaches. Two floods get the correlation with
    which they pass the ring's likeliest failing flood together as often as by their copula."""
    size, likeliest = len(year.rivers), (ring.given * ring.weights).argmax()
    start = year.starts[np.searchsorted(year.starts, likeliest).clip(1, len(year.starts) - 1)]
    above = (np.arange(len(ring.weights)) >= start) * 1.0
    trial, beta = np.sin(np.linspace(-1.57, 1.57, 401)), beta_of(above @ ring.weights)
    together, correlation = np.maximum.accumulate(both_fail(beta, beta, trial)), np.eye(size)
    for a, b in combinations(range(size), 2):
        rho = np.interp(year.both(a, above, b, above), together, trial)
        correlation[a, b] = correlation[b, a] = rho
    values, vectors = np.linalg.eigh(correlation)
    loadings, found = unit_rows(vectors * np.sqrt(values.clip(0))), []
    for element, plane in zip(ring.elements, planes, strict=True):
        river = year.rivers.of(element.stretch.gauge)
        own = plane if element.renewed else [breach_variable(element.mechanism)]
        named = {f"{n} {river}" if n in own else n: a for n, a in plane.items() if n != FLOOD}
        found.append(
            named | {f"flood {i}": plane[FLOOD] * a for i, a in enumerate(loadings[river])}
        )
    return found


def _across_rivers(year: JointYear, elements: list[Element], low: Array, high: Array) -> None:
    """Pairs on two rivers have least in common through the floods alone. With a common soil they
    have at most what they would have in one flood."""
    given = np.array([element.given for element in elements])
    river = np.array([year.rivers.of(element.stretch.gauge) for element in elements])
    for a, b in permutations(range(len(year.rivers)), 2):
        rows, columns = np.flatnonzero(river == a), np.flatnonzero(river[:_PAIRED] == b)
        low[np.ix_(rows, columns)] = year.both(a, given[rows], b, given[columns])
    for j, i in combinations(range(len(high)), 2):
        if river[i] != river[j]:
            name = elements[i].mechanism
            shared = name == elements[j].mechanism and name in year.shared
            high[i, j] = max(low[i, j], high[i, j] * shared)


def ditlevsen(ring: Ring) -> tuple[float, float]:
    """Pairs are combined given the flood: as planes within one mechanism, else as independent."""
    elements = sorted(ring.elements, key=lambda element: -element.annual)
    first = elements[:_PAIRED]
    weighted = np.array([element.given for element in first]) * ring.weights
    low = np.fromiter((weighted @ e.given for e in elements), (float, len(first)), len(elements))
    high = low[:_PAIRED].copy()
    least = _LEAST_SHARE * first[0].annual
    bins = (weighted > least).any(axis=0)
    levels, weights = ring.middles[bins], ring.weights[bins]
    for name, stack in ring.stacks.items():
        if len(own := [i for i, element in enumerate(first) if element.mechanism == name]) > 1:
            parts = [_Given(first[i], stack.variables, levels) for i in own]
            for count, i in enumerate(own[1:], 1):
                pairs = parts[count].both(parts[:count], least / weights.clip(1e-300))
                low[i, own[:count]], high[i, own[:count]] = (joint @ weights for joint in pairs)
    if ring.year:
        _across_rivers(ring.year, elements, low, high)
    lower, upper = ditlevsen_bounds(np.array([element.annual for element in elements]), low, high)
    return lower * (1 - _NUMERICAL_ERROR), min(upper * (1 + _NUMERICAL_ERROR), 1.0)


class _Given:
    """An element as a plane at each of some flood levels."""

    def __init__(self, element: Element, variables: list[str], levels: Array) -> None:
        self.stretch = stretch = element.stretch
        self.beta = beta_of(stretch.probability(levels) / stretch.breach_probability)
        self.fails = ndtr(-self.beta)
        self.cross_section = ndtr(-stretch.interpolate(levels, stretch.curve.beta))
        self.common = np.zeros((len(levels), len(variables)))
        columns = [variables.index(name) for name in stretch.curve.variables]
        self.common[:, columns] = stretch.interpolate(levels, _common(stretch))
        self.reach = stretch.curve.distance[stretch.curve.rho_x < 1].max(initial=0.0) * _NEIGHBOURS

    def both(self, others: list["_Given"], least: Array) -> tuple[Array, Array]:
        """With each of the others, a low and a high estimate. The high one adds what neighbours
        have in common. A correlation that cannot add the `least` probability is left out."""
        beta, fails, cross_section, common = (
            np.array([getattr(other, name) for other in others])
            for name in ("beta", "fails", "cross_section", "common")
        )
        low, high = self.fails * fails, np.minimum(self.fails, fails)
        rho = np.einsum("lv,olv->ol", self.common, common)
        pair, level = np.nonzero((high - low > least) & (rho != 0))
        low[pair, level] = both_fail(self.beta[level], beta[pair, level], rho[pair, level])
        near, alike = np.array([self._relation(other.stretch) for other in others]).T[..., None]
        overlap = np.minimum(self.cross_section, cross_section) * near
        high = np.where(alike, high, np.minimum(low + overlap, high))
        return low * self.stretch.breach_probability, high * self.stretch.breach_probability

    def _relation(self, b: Stretch) -> tuple[bool, bool]:
        """Whether the two are neighbours, and whether they share their scenarios."""
        a = self.stretch
        gap = max(a.start - b.start - b.length, b.start - a.start - a.length)
        near = a.dike == b.dike and (gap < self.reach or a.per_metre is not None)
        return near, bool(a.branches and b.branches and a.branches[0].group == b.branches[0].group)
