"""A costly load as a curve along the direction in which it grows most.

The gradient at a seepage face is far from linear in ln k: it is nothing until the water table
reaches the slope, and levels off after that. Derivatives mislead there, so the load is solved at
points along a line, and a sample counts as its projection on that line.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array

STATIONS = np.array([-3.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.5])
"""Where the load is solved, in standard deviations from the median."""
_RADIUS = 3.0
_RADII = (2.0, 3.0, 4.0, 5.0, 6.0)
_ROUNDS = 2
_ALIKE = 0.8
"""The cosine above which two directions count as one."""
_RIVAL = 0.7
"""A second direction is followed if it starts with this share of the first one's load."""


@dataclass(frozen=True, eq=False)
class Ridge:
    """One standard deviation along it is `step` in the inputs and `u` in standard normal space.
    Inputs times `weights` give the station."""

    step: Array
    u: Array
    weights: Array


def find_ridges(load: Callable[[Array], float], spread: Array, limit: float) -> list[Ridge]:
    """One or two directions in which the load soon nears `limit`.

    The inputs are `spread` times standard normal values.
    """
    left, sizes, right = np.linalg.svd(spread, full_matrices=False)
    kept = sizes > 1e-6
    if not kept.any():
        return [Ridge(np.zeros(len(spread)), np.zeros(spread.shape[1]), np.zeros(len(spread)))]
    axes = left[:, kept] * sizes[kept]

    def height(point: Array) -> float:
        return load(axes @ point)

    starts: list[Array] = []
    for row in axes[np.linalg.norm(axes, axis=1) > 1e-6]:
        if all(abs(_unit(row) @ start) < 0.95 for start in starts):
            starts += [_unit(row), -_unit(row)]
    ranked = sorted(((height(_RADIUS * d), d) for d in starts), key=lambda pair: -pair[0])
    found = [_follow(height, ranked[0][1], limit)]
    rivals = [(h, d) for h, d in ranked[1:] if d @ found[0] < 0.3 and h > _RIVAL * ranked[0][0]]
    if rivals and (second := _follow(height, rivals[0][1], limit)) @ found[0] < _ALIKE:
        found.append(second)
    inverse = left[:, kept] / sizes[kept]
    return [Ridge(axes @ d, d @ right[kept], inverse @ d) for d in found]


def _follow(height: Callable[[Array], float], direction: Array, limit: float) -> Array:
    """Climb nearby, then again where the load reaches the limit."""
    direction = _climb(height, direction, _RADIUS)
    radius = next((r for r in _RADII if height(r * direction) >= limit), _RADII[-1])
    return _climb(height, direction, radius)


def _climb(height: Callable[[Array], float], direction: Array, radius: float) -> Array:
    """Turn towards the secant gradient on a sphere, as long as that raises the load."""
    best = height(radius * direction)
    for _ in range(_ROUNDS):
        point = radius * direction
        steps = np.where(point > 0, -1.0, 1.0)
        slope = np.array([height(point + step) - best for step in np.diag(steps)]) / steps
        if not slope.any():
            break
        turns = _unit(slope), _unit(direction + _unit(slope))
        value, turn = max(((height(radius * d), d) for d in turns), key=lambda pair: pair[0])
        if value <= best:
            break
        best, direction = value, turn
    return direction


def _unit(vector: Array) -> Array:
    return vector / max(float(np.linalg.norm(vector)), 1e-300)
