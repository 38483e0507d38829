"""The most likely point of failure, for a whole batch at once.

Hasofer–Lind–Rackwitz–Fiessler steps with the line search of Zhang and Der Kiureghian (1995).
Where several conditions must all fail, each step goes to the nearest corner of their planes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.reliability.corners import Flags, Kinks, across_kink, nearest_corner
from ringdike.reliability.problem import Problem
from ringdike.reliability.result import REACH, unit

Conditions = Callable[..., Array]
"""`conditions(u, members, strict=True)`, shaped (conditions, points)."""

_DIFFERENCE = 1e-5
_TOLERANCE = 1e-3
_SETTLED = 5e-4
_LONGEST_STEP = 6.0
_SHARES = 0.4 ** np.arange(1, 7)
"""Of a step that is too long. The last is taken untried."""


@dataclass(frozen=True)
class DesignPoints:
    """One row per member. β is negative where the origin fails, and u = −β·α."""

    u: Array
    beta: Array
    alpha: Array
    converged: Flags


def find_design_points(
    problem: Problem,
    cut_sets: Sequence[Sequence[int]] | None = None,
    starts: Mapping[int, Array] | None = None,
    iterations: int = 60,
) -> list[DesignPoints]:
    """For each of these cut sets, by default the problem's own. They share their steps, since
    a limit state takes hardly longer for a hundred points than for one."""
    cut_sets, starts = cut_sets or problem.cut_sets, problem.starts if starts is None else starts
    count, size = len(cut_sets) if cut_sets else 1, problem.size
    start = np.zeros((count, size, problem.model.dimension))
    for i, own in starts.items():
        start[i] = own
    found: dict[int, DesignPoints] = {}
    for length in {len(own) for own in cut_sets} if cut_sets else [0]:
        group = [i for i in range(count) if not cut_sets or len(cut_sets[i]) == length]
        numbers = np.array([cut_sets[i] for i in group]).T if cut_sets else None
        conditions, members = partial(_of_pairs, problem, numbers), np.arange(len(group) * size)
        first = start[group].reshape(len(members), -1)
        side = np.where(conditions(0 * first, members).max(axis=0) < 0, -1.0, 1.0)
        u, alpha, converged = descend(conditions, members, first, iterations)
        whole = u, side * _length(u), alpha, converged
        for k, i in enumerate(group):
            found[i] = DesignPoints(*(part[k * size : (k + 1) * size] for part in whole))
    return [found[i] for i in range(count)]


def _of_pairs(
    problem: Problem, numbers: Indices | None, u: Array, pairs: Indices, strict: bool = True
) -> Array:
    """Each pair stands for a member and a column of `numbers`, which holds a cut set."""
    column, member = np.divmod(pairs, problem.size)
    if numbers is not None:
        numbers = numbers[:, column if numbers.shape[1] > 1 else 0]
    return problem.conditions(u, member, numbers, strict=strict)


def _length(vectors: Array) -> Array:
    return np.sqrt((vectors * vectors).sum(axis=1))


def descend(
    conditions: Conditions, members: Indices, start: Array, iterations: int
) -> tuple[Array, Array, Flags]:
    """From each start to a design point of its member: the points, α, and which converged."""
    u = np.array(start, dtype=float)
    alpha = np.zeros_like(u)
    converged = np.zeros(len(u), dtype=bool)
    active, stride = np.arange(len(u)), np.ones(len(u))
    previous = np.zeros_like(u)
    kinks = Kinks(*np.zeros((4, *u.shape)))
    for iteration in range(iterations):
        z, slope, normals, distances = linearise(conditions, u[active], members[active])
        target, alpha[active], multipliers = nearest_corner(normals, distances)
        multiplier = multipliers.sum(axis=1)
        kinked, probing = np.zeros((2, len(active)), dtype=bool)
        inside = z.max(axis=1) * distances.max(axis=1) < 0
        if iteration and (rows := kinks.update(active, u[active], target, inside)).size:
            corner, normal = across_kink(normals[rows], distances[rows], kinks.other[active[rows]])
            used = _length(corner - target[rows]) > 1e-6
            probing[rows] = stale = used & kinks.stale(active[rows], u[active[rows]], corner)
            # A small step past an old plane finds the kink afresh, or shows that there is none.
            corner[stale] += 0.15 * unit(target[rows] - corner)[stale]
            rows = rows[used]
            target[rows], alpha[active[rows]], kinked[rows] = corner[used], normal[used], True
            multiplier[rows] = 1e3  # getting onto the limit state is all that counts
        step = target - u[active]
        length = _length(step)
        flat = ~alpha[active].any(axis=1)
        # β is stationary at the design point, so it settles long before the point itself does.
        radius = _length(u[active])
        settled = np.abs(_length(target) - radius) < _SETTLED
        arrived = ((length < _TOLERANCE) | (settled & (length < 0.005 * radius))) & ~flat
        beyond = (radius > REACH) & (_length(target) > REACH)
        u[active[arrived]] = target[arrived]
        converged[active[arrived | beyond]] = True
        going = ~(arrived | beyond | flat)
        active = active[going]
        if not active.size:
            break
        stride[active] = _secant_stride(step[going], previous[active], stride[active])
        stride[active[kinked[going]]] = 1.0
        previous[active] = step[going]
        step = step[going] * np.minimum(stride[active], _LONGEST_STEP / length[going])[:, None]
        penalty = 2 * np.maximum(multiplier[going], _length(u[active])) + 1
        moved = _line_search(
            conditions, members[active], u[active], step, z[going], slope[going], penalty
        )
        moved[probing[going]] = target[going & probing]
        # At a kink the steps shrink without ever arriving; that counts only on the limit state.
        stalled = _length(moved - u[active]) < _TOLERANCE * 5
        stalled &= length[going] > _TOLERANCE * 20
        converged[active[stalled]] = np.abs((z / slope).max(axis=1))[going][stalled] < 0.01
        u[active] = moved
        active = active[~stalled]
        if not active.size:
            break
    return u, alpha, converged


def _secant_stride(step: Array, previous: Array, stride: Array) -> Array:
    """Shorter strides where successive steps zigzag across a curved limit state."""
    repeat = (step * previous).sum(axis=1) / np.maximum((previous**2).sum(axis=1), 1e-300)
    return np.clip(stride / (1 - np.clip(repeat, -3, 0.5)), 0.1, 1.0)


def linearise(
    conditions: Conditions, u: Array, members: Indices
) -> tuple[Array, Array, Array, Array]:
    """Each condition's value and slope by forward differences, and its tangent plane
    distance + normal·u = 0. Normals are (n, conditions, dimension), the rest (n, conditions)."""
    count, dimension = u.shape
    offsets = np.vstack([np.zeros(dimension), _DIFFERENCE * np.eye(dimension)])
    points = (u[:, None, :] + offsets).reshape(count * (dimension + 1), dimension)
    z = conditions(points, np.repeat(members, dimension + 1))
    z = z.reshape(-1, count, dimension + 1).transpose(1, 0, 2)
    z, gradient = z[..., 0], (z[..., 1:] - z[..., :1]) / _DIFFERENCE
    slope = np.maximum(np.sqrt(np.einsum("nkd,nkd->nk", gradient, gradient)), 1e-140)
    normals = gradient / slope[..., None]
    return z, slope, normals, (z / slope - np.einsum("nkd,nd->nk", normals, u)).clip(-1e3, 1e3)


def _line_search(
    conditions: Conditions,
    members: Indices,
    u: Array,
    step: Array,
    z: Array,
    slope: Array,
    penalty: Array,
) -> Array:
    """Shorten each step until it lowers ½|u|² + penalty · distance from the limit state."""
    before = 0.5 * (u**2).sum(axis=1) + penalty * np.abs((z / slope).max(axis=1))

    def is_lower(points: Array, rows: Indices) -> Flags:
        """A step into NaN is too long as well."""
        z = conditions(points, members[rows], strict=False).T
        distance = np.abs((z / slope[rows]).max(axis=1))
        return 0.5 * (points**2).sum(axis=1) + penalty[rows] * distance < before[rows]

    moved = u + step
    if (rows := np.flatnonzero(~is_lower(moved, np.arange(len(u))))).size:
        shorter = u[rows] + _SHARES[:, None, None] * step[rows]
        lower = np.ones((len(_SHARES), len(rows)), dtype=bool)
        tried = shorter[:-1].reshape(-1, u.shape[1])
        lower[:-1] = is_lower(tried, np.tile(rows, len(_SHARES) - 1)).reshape(-1, len(rows))
        moved[rows] = shorter[lower.argmax(axis=0), np.arange(len(rows))]
    return moved
