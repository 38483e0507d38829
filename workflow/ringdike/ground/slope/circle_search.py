"""Search the circles that slide one way."""

from math import asin, hypot, inf, isnan

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.slope import trials
from ringdike.ground.slope.arcs import on_ground, slip_ends
from ringdike.ground.slope.frame import Frame
from ringdike.ground.slope.limits import stations
from ringdike.ground.slope.surfaces import Circle
from ringdike.ground.slope.task import NOTHING, ROUGH_SLICES, UNDRIVEN, Found, Task
from ringdike.ground.slope.trials import ENTRY, EXIT, FACTOR

_REVISITED, _PROMISING = 6, 1.3
"""Of the known hollows so many are refined, if their factor is within this of the lowest."""


def hollows_on_grid(frame: Frame, task: Task, entries: Array, exits: Array) -> Array:
    """The roughly refined seeds that a search from these trial ends finds."""
    depths = len(trials.FREE_DEPTHS) + int(frame.boundaries[-1, 4]) + 1
    seeds = np.full((depths, trials.SEEDS_PER_DEPTH, 5), inf)
    trials.scan(frame, task, entries, exits, seeds)
    return seeds[seeds[..., FACTOR] < inf]


def hollows_everywhere(frame: Frame, task: Task) -> Array:
    return hollows_on_grid(frame, task, stations(frame, task.entry), stations(frame, task.exit))


def hollows_among(frame: Frame, task: Task, known: Array) -> Array:
    """From those of other soil values or other water, in a tenth of the time that a grid takes."""
    seeds = known.copy()
    trials.try_again(frame, task, seeds)
    seeds = _distinct(seeds[seeds[:, FACTOR] < UNDRIVEN], _REVISITED, _PROMISING, 0.1)
    for seed in seeds:
        trials.refine(frame, task, seed, ROUGH_SLICES, 0.1, 0.01)
    return seeds


def weakest(frame: Frame, task: Task, hollows: Array, count: int) -> Found:
    """The best circle near those seeds that differ from each other and could still win."""
    finalists = _distinct(hollows, trials.FINALISTS, 1.15, 0.03)
    results = [_polish(frame, task, seed, count) for seed in finalists]
    return min(results, default=NOTHING, key=lambda found: found.factor)


def on_grid(frame: Frame, task: Task, entries: Array, exits: Array, count: int) -> Found:
    return weakest(frame, task, hollows_on_grid(frame, task, entries, exits), count)


def near(frame: Frame, task: Task, start: Circle, count: int) -> Found:
    entry, exit = slip_ends(frame.surface, frame.base, *start)
    if isnan(entry):
        return NOTHING
    (xa, za), (xb, zb) = on_ground(frame.surface, entry), on_ground(frame.surface, exit)
    angle = asin(min(hypot(xb - xa, zb - za) / (2 * start.radius), 1.0))
    return between(frame, task, entry, exit, angle, count)


def between(frame: Frame, task: Task, entry: float, exit: float, angle: float, count: int) -> Found:
    """The best circle near the arc with these ends and half opening angle."""
    seed = np.array([inf, entry, exit, 0.0, 0.0])
    trials.settle(frame, task, seed, angle)
    return _polish(frame, task, seed, count)


def _distinct(seeds: Array, most: int, within: float, apart: float) -> Array:
    seeds = seeds[np.argsort(seeds[:, FACTOR], kind="stable")]
    return seeds[: trials.keep_distinct(seeds, most, within, apart)]


def _polish(frame: Frame, task: Task, seed: Array, count: int) -> Found:
    seed = seed.copy()
    angle = trials.polish(frame, task, seed, count, 0.03)
    if seed[FACTOR] == inf:
        return NOTHING
    circle = Circle(*trials.circle_through(frame.surface, seed[ENTRY], seed[EXIT], angle))
    return Found(seed[FACTOR], circle, *slip_ends(frame.surface, frame.base, *circle))
