"""One mechanism over a whole ring, given the flood: a quadrature over the shared uncertainty."""

from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array, Number
from ringdike.model.beta import beta_of
from ringdike.reliability.sobol import normal_points
from ringdike.ring.chain import chain_hazard
from ringdike.ring.crossings import PIECES
from ringdike.ring.length_effect import dutch_probability, length_of, stretch_probability
from ringdike.ring.stack import Linearised, Stack, StackedCurves

_LOG2_POINTS = 10
LEVELS = 96
_BLOCK = 10_000
_FIRST_STEPS = 12
_STRAIGHT = 1e-3
"""In β. The middle is then used too, so what is left is about a quarter of this."""
_NEGLIGIBLE, _CERTAIN = 1e-5, 40.0


def hazard(probability: Number) -> Number:
    return -np.log1p(-np.minimum(probability, 1 - 1e-15))


def any_of(probabilities: Number) -> Number:
    """At least one of several independent events, listed along the first axis."""
    return -np.expm1(-hazard(np.asarray(probabilities)).sum(axis=0))


class MechanismSystem:
    """The quadrature runs at a limited number of levels. Between them, its ratio to the sum of the
    stretches' hazards is interpolated, since that changes slowly even where the curves are steep.
    """

    def __init__(self, stack: Stack, levels: int = LEVELS, planes: Stack | None = None) -> None:
        """The ratio is that of the `planes`, if the stack's own curves are none."""
        self.stack = stack
        self.nodes = _nodes(stack, levels)
        self.log_ratio = _log_ratios(planes or stack, self.nodes)
        if not np.isfinite(self.log_ratio).all():
            raise ArithmeticError("the sections could not be combined: a probability is no number")

    def fragility(self, levels: Array, stretches: Array | None = None) -> Array:
        """A breach anywhere, at each level; `stretches` replaces the stretches' probabilities."""
        summed, largest = np.zeros((2, len(levels)))
        for run in self.stack.runs(levels) if stretches is None else [stretches]:
            each = hazard(run / self.stack.breach_probability)
            summed, largest = summed + each.sum(axis=0), np.maximum(largest, each.max(axis=0))
        return self.of_hazards(levels, summed, largest)

    def of_hazards(self, levels: Array, summed: Array, largest: Array) -> Array:
        """`fragility`, from the sum and the largest of the stretches' hazards of failure."""
        total = summed * np.exp(np.interp(levels, self.nodes, self.log_ratio))
        return np.asarray(-np.expm1(-np.maximum(total, largest)) * self.stack.breach_probability)


def _nodes(stack: Stack, count: int) -> Array:
    """Even steps over the levels at which failure is neither negligible nor certain."""
    trial = np.linspace(*stack.span, 400)
    weakest = ndtr(-stack.lowest_beta(trial)) / stack.breach_probability
    open_ = np.flatnonzero((weakest > 1e-14) & (weakest < 1 - 1e-6))
    first, last = (open_[0], open_[-1]) if open_.size else (0, len(trial))
    return np.linspace(trial[max(first - 1, 0)], trial[min(last + 1, len(trial) - 1)], count)


def _log_ratios(stack: Stack, nodes: Array) -> Array:
    """A step is halved until a straight line over it is found to give the β at its middle."""
    if len(stack.stretches) == 1:
        return np.zeros(len(nodes))
    found, curves = np.full((2, len(nodes)), np.nan), StackedCurves(stack)

    def compute(at: Array) -> Array:
        count = min(1 + len(at) * len(stack.rows) // _BLOCK, len(at))
        for block in np.array_split(at, count):
            found[:, block] = _hazards(stack, curves.at(nodes[block]))
        return np.asarray(np.log(found[0] / found[1]))

    known = np.unique(np.linspace(0, len(nodes) - 1, _FIRST_STEPS + 1).round().astype(int))
    low, high, log_ratio = known[:-1], known[1:], compute(known)
    while (wide := high - low > 1).any():
        low, high = low[wide], high[wide]
        middle = (low + high) // 2
        log_ratio = compute(middle)
        line = np.interp(middle, known, log_ratio[known])
        beta, guess = (
            beta_of(-np.expm1(-own)) for own in (found[0, middle], found[1, middle] * np.exp(line))
        )
        bent, known = np.abs(beta - guess) > _STRAIGHT, np.union1d(known, middle)
        low, high = np.r_[low[bent], middle[bent]], np.r_[middle[bent], high[bent]]
    return np.asarray(np.interp(np.arange(len(nodes)), known, log_ratio[known]))


def _hazards(stack: Stack, state: Linearised) -> tuple[Array, Array]:
    """At each level, that of the ring and the sum of its stretches'."""
    if stack.per_metre is None:
        rows = stretch_probability(state.beta, length_of(state.common), state.angle)
    else:
        rows = dutch_probability(state.beta, state.angle)
    rows = rows * stack.chance
    if not np.isfinite(rows).all():
        raise ArithmeticError("the sections could not be combined: a probability is no number")
    each = hazard(np.array([np.bincount(stack.owner, own) for own in rows]))
    together, summed = hazard(_failure_probability(stack, state, rows)), each.sum(axis=1)
    return np.clip(together, each.max(axis=1), summed), summed


def _failure_probability(stack: Stack, state: Linearised, rows: Array) -> Array:
    """At each level. `rows` holds the probability of each row on its own."""
    common = state.common[..., state.common.any(axis=(0, 1))]
    local = np.sqrt(np.maximum(1 - length_of(common) ** 2, 1e-12))
    axes, mean, spread = _shared_axes(common, rows)
    common, (points, squares) = common @ axes, _normal_points(common.shape[-1])
    beta = (state.beta + (common * mean[:, None]).sum(axis=-1)) / local
    loading = common * spread[:, None] / local[..., None]
    loading[np.abs(loading) < _NEGLIGIBLE] = 0.0
    matters = rows > _NEGLIGIBLE * rows.max(axis=1, keepdims=True) / rows.shape[1]
    dutch = stack.per_metre is not None

    def chain_fails(chain: slice) -> Array:
        found = np.empty((len(rows), points.shape[1]))
        for i, own in enumerate(matters[:, chain]):
            b, c, *place = (v[i, chain][own] for v in (beta, loading, state.start, state.angle))
            found[i] = chain_hazard(PIECES, b, c, points, *place, dutch, _CERTAIN)
        return np.asarray(-np.expm1(-found))

    fails = np.zeros(1)
    for chains in stack.groups.values():
        fails = fails + (1 - fails) * sum(chance * chain_fails(chain) for chance, chain in chains)
    exponent = (1 - spread**2) @ squares - 2 * (mean * spread) @ points
    weights = np.exp((exponent - (mean**2).sum(axis=1, keepdims=True)) / 2)
    weights *= spread.prod(axis=1, keepdims=True) / points.shape[1]
    failure = (weights * fails).sum(axis=1)
    # The weights sum to one only nearly; that matters when failure is close to certain.
    return np.asarray(failure / (1 + (weights.sum(axis=1) - 1) * np.minimum(failure, 1.0)))


def _shared_axes(common: Array, each: Array) -> tuple[Array, Array, Array]:
    """At each level, the axes of the fixed points, and how far they are moved and widened along
    each towards where the shared variables cause failure."""
    total = each.sum(axis=1, keepdims=True)
    share = (each / total)[:, None]
    axes = np.linalg.eigh((common.swapaxes(1, 2) * share) @ common)[1][..., ::-1]
    axes = axes * np.where(share @ common @ axes < 0, -1.0, 1.0)
    centres = np.minimum(ndtri(np.minimum(total, 0.5)), 0.0)[..., None] * common @ axes
    mean = share @ centres
    return axes, mean[:, 0], np.sqrt(1 + share @ (centres - mean) ** 2)[:, 0]


@cache
def _normal_points(dimension: int) -> tuple[Array, Array]:
    """Sobol points as columns, and their squares. Neighbours are alike along the first axis."""
    if not dimension:
        return np.zeros((0, 1)), np.zeros((0, 1))
    rows = normal_points(_LOG2_POINTS, dimension)
    points = np.ascontiguousarray(rows[rows[:, 0].argsort()].T)
    return points, points**2
