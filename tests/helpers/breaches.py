"""Dikes that are followed to a breach, and brute force for them."""

from contextlib import suppress
from itertools import pairwise, product

import numpy as np
from helpers.builders import dike, linear_curve, ring_of
from scipy.special import ndtri

from ringdike.config.modes import Mode
from ringdike.errors import InputError
from ringdike.fragility.outcomes import assess_section, build_mechanism
from ringdike.ground import underseepage as rules
from ringdike.model.quantity import Quantity
from ringdike.response.slip_system import SlipSystem

FOLLOWED = {"follow_to_breach": True}
REMAINS = {
    "remaining_width_m": Quantity(2),
    "scarp_slope": Quantity(2),
    "slip_sinking_share": Quantity(0.5),
    "repair_time_days": Quantity(60),
    "flood_season_days": Quantity(180),
}


def outcome_of(name, section, **options):
    return assess_section(section, {name: FOLLOWED | options}, 1)[name]


def sandy_dike(**changes):
    return dike(cover=1.5, pipe_erosion_coefficient=Quantity(0.055, 0.043), **changes)


def pipe_length(head_at, hours, critical, length, start, peak_at, k, erosion, steps=400):
    """Pol's equation in small steps, as he writes it. The grains rest under the `critical` head
    when the pipe is `peak_at` long, and `head_at` takes the share of the time that has passed."""
    pipe = start + 0.0 * critical
    for time in (np.arange(steps) + 0.5) / steps:
        beyond = 1 - 0.1 * (pipe - peak_at) / (length - peak_at)
        rest = critical * np.where(pipe < peak_at, pipe / peak_at, beyond)
        rate = 89 * erosion * (k * np.maximum(head_at(time) - rest, 0) / length) ** 0.81
        pipe = np.minimum(pipe + rate * hours * 3600 / steps, length)
    return pipe


def sampled_piping(section, level, duration, count, seed=0):
    """β of first damage and of a breach, with each sample's pipe grown step by step."""
    rng, piping = np.random.default_rng(seed), build_mechanism("piping", section, {})
    x = piping.model.values(rng.standard_normal((count, piping.model.dimension)))
    erosion, hours = (
        own.random_variable().from_normal(rng.standard_normal(count)) if own.sd else own.mean
        for own in (section.quantities["pipe_erosion_coefficient"], duration)
    )
    damaged, breached = np.zeros((2, count), dtype=bool)
    for exits in piping.exits(x, np.full(count, level)):
        length, sand = exits.seepage_length(), piping.sand(exits)
        critical, head = piping.erosion(exits, rules.critical_head_sellmeijer_2011(length, *sand))
        begins = piping.factors(exits) < 1
        head, critical, length, depth, k, erosion_, hours_ = (
            np.broadcast_to(own, begins.shape)[begins]
            for own in (head, critical, length, *sand[:2], erosion, hours)
        )
        start = length * 0.5 * np.tanh(2 * depth / length)
        pipe = pipe_length(lambda _, h=head: h, hours_, critical, length, start, start, k, erosion_)
        damaged |= begins.any(axis=0)
        breached[np.nonzero(begins)[1][pipe >= length]] = True
    return -ndtri(damaged.mean()), -ndtri(breached.mean())


def fought_ring(chance, rho_x, lengths, place=200.0, distance=200.0):
    """Its cross-section has β = −level."""
    curve = linear_curve(0.0, rho_x=[rho_x], distance=[distance])
    mode = Mode({}, local_probability=chance, place_m=place)
    return ring_of([{"a": curve}] * len(lengths), lengths, a=mode)


def sampled_fight(beta, chance, rho_x, length, count, place=200.0, distance=200.0):
    """β of a breach: the soil is a random field, and each damaged place has its own luck."""
    rng, x = np.random.default_rng(1), np.arange(0, length + 1, 25.0)
    values, vectors = np.linalg.eigh(
        rho_x + (1 - rho_x) * np.exp(-(((x - x[:, None]) / distance) ** 2))
    )
    modes = (vectors * np.sqrt(np.maximum(values, 0)))[:, values > 1e-4].astype(np.float32)
    total = 0.0
    for offset in np.arange(8) / 8:  # the places have no fixed borders
        soil = rng.standard_normal((count // 8, modes.shape[1]), dtype=np.float32) @ modes.T
        starts = np.unique(np.floor(x / place + offset), return_index=True)[1]
        places = (np.minimum.reduceat(soil, starts, axis=1) < -beta).sum(axis=1)
        total += (1 - (1 - chance) ** places).mean() / 8
    return -ndtri(total)


def sampled_slips(name, section, level, flood, count):
    """β of first damage and of a breach. Each sample of the soil tries circles that begin all over
    the dike, and draws its own second flood. The strata must have a fixed thickness."""
    slope = build_mechanism(name, section, {"pore_pressure": "simple_lines"})
    slope.prepare(np.array([level]))
    rng, model, finder = np.random.default_rng(0), slope.model, slope.finder
    x = model.values(rng.standard_normal((count, model.dimension)))
    edges = np.arange(section.profile.outer_toe + 1, section.profile.inner_toe - 1, 0.5)
    held, water = np.full(count, np.inf), slope.median_slip[level].pressures
    for entry, (_, soil) in product(pairwise(edges), slope.seeds):
        with suppress(InputError):  # no circle begins there
            slip = finder.under(water, soil, entry=entry)
            slope.system = SlipSystem(finder, {level: [slip]})
            fails = slope.limit_state(x, np.full(count, level))[0]() < 0
            left = finder.remains.level_held(slip.critical.slices.points[0, 0])
            held[fails] = np.minimum(held[fails], left)
    seasons = REMAINS["repair_time_days"].mean / REMAINS["flood_season_days"].mean
    second = flood.level_at(1 - rng.random(count) ** (1 / seasons))
    breached = held < np.maximum(slope.river_level(level), second)
    return -ndtri(np.isfinite(held).mean()), -ndtri(breached.mean())
