"""Sections for the mechanisms under waves and at structures, and independent results for them.

Each function returns rows of (case, source, their value, our value).
"""

from dataclasses import replace
from math import exp, pi, radians, sqrt, tan

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import ndtr

from ringdike.fragility.curves import fragility_curve
from ringdike.fragility.outcomes import build_mechanism
from ringdike.ground.dune import Dune, StormProfile, fall_velocity
from ringdike.model.quantity import Quantity
from ringdike.model.section import Profile, Section

PEER = "breakwater 1.0 (Python package)"
OPEN_EARTH = "Test values in Deltares' OpenEarthTools"
DUTCH_COAST = (-1950, -14.4625), (-230.625, -3), (-55.725, 0), (-5.625, 3), (24.375, 15), (250, 15)
WALL = {
    "fetch_m": 0,
    "wall_base_width_m": 5,
    "wall_embedment_m": 1.5,
    "wall_heel_m": 3,
    "wall_weight_kn_m": 210,
    "wall_weight_arm_m": 2.3,
    "wall_uplift_share": 0.6,
    "wall_passive_share": 0.5,
    "wall_friction_angle_deg": 25,
    "backfill_unit_weight_kn_m3": 19,
    "backfill_friction_angle_deg": 30,
}
GATE = {
    "non_closure_probability": 0.01,
    "opening_width_m": 4,
    "opening_height_m": 3,
    "sill_level_m": 0,
    "inflow_coefficient": 1,
    "inflow_duration_h": 10,
    "storage_m3": Quantity(6e5, 2e5),
}
GRASS = {"grass_strength_m": 1, "grass_decay_per_h": 0.035, "grass_threshold_m": 0.25}
STONE = {"stone_thickness_m": 0.3, "stone_relative_density": 1.3, "stone_stability_factor": 6}


def section(slope=3.0, height=8.0, **values):
    """A bank on level ground at 0."""
    edges = 0, slope * height, slope * height + 4, 2 * slope * height + 4
    points = zip((-50, *edges, edges[-1] + 50), (0, 0, height, height, 0, 0), strict=True)
    given = {k: v if isinstance(v, Quantity) else Quantity(v) for k, v in values.items()}
    return Section("test", height, 0.0, Profile(tuple(points), *edges), None, (), given)


def mechanism(name, options=None, **values):
    return build_mechanism(name, section(**values), options or {})


def dune(width=70.0, **changes):
    back = 24.375 + width
    points = (*DUTCH_COAST[:-1], (back, 15), (back + 45, 0), (back + 90, 0))
    values = {"wave_height_m": 9, "peak_period_s": 12, "dune_d50_mm": 0.225, "dune_model_factor": 1}
    bank = section(height=15, **values | changes)
    profile = Profile(points, -5.625, 24.375, back, back + 45)
    return build_mechanism("dune_erosion", replace(bank, profile=profile), {})


def factor(built, level):
    return float(np.ravel(built.safety_factor(built.medians(), np.array([float(level)])))[0])


def margin(built, level):
    return float(np.ravel(built.limit_state(built.medians(), np.array([float(level)])))[0])


def probability(built, level):
    return float(ndtr(-fragility_curve(built, 1).beta_at(level)))


def freeboard(height, period, slope, litres, **more):
    sea = {"wave_height_m": height, "peak_period_s": 1.1 * period, "overtopping_roughness": 1}
    built = mechanism(
        "overtopping_discharge", slope=slope, critical_discharge_l_s_m=litres, **sea | more
    )
    return 4 - margin(built, 4)


def overtopping_discharge():
    depth = (0.1 / 0.54 / sqrt(9.81)) ** (2 / 3)
    return [
        ("Freeboard for 1 l/s/m, breaking waves, m", PEER, 3.29170, freeboard(2, 5, 4, 1)),
        ("Freeboard for 10 l/s/m, surging waves, m", PEER, 4.15219, freeboard(2, 8, 3, 10)),
        ("Freeboard for 10 l/s/m, vertical wall, m", PEER, 1.59817, freeboard(1.5, 5, 0, 10)),
        ("Depth of 100 l/s/m of overflow, m", "Weir formula", depth, -freeboard(0, 5, 3, 100)),
    ]


def grass_revetment():
    hours = np.log((0.9 - 0.25) / 1) / -0.000009722 / 3600
    sea = {"wave_height_m": 0.9, "peak_period_s": 4, "storm_duration_h": hours}
    ours = factor(mechanism("grass_revetment", **GRASS, **sea), 4)
    return [
        (
            "Factor of a closed sod at its time of failure",
            "Constants of Deltares' DiKErnel",
            1,
            ours,
        )
    ]


def placed_stone():
    xi = (1 / 4) / sqrt(1.5 / (9.81 * 6**2 / (2 * pi)))
    built = mechanism("placed_stone", slope=4, wave_height_m=1.5, peak_period_s=6, **STONE)
    return [
        (
            "Factor of 0.3 m blocks",
            "Written out",
            6 * 1.3 * 0.3 / xi ** (2 / 3) / 1.5,
            factor(built, 4),
        )
    ]


def armour(height, period, slope, permeability, damage, waves):
    return mechanism(
        "rock_armour",
        slope=slope,
        wave_height_m=height,
        peak_period_s=1.2 * period,
        armour_diameter_m=1,
        armour_relative_density=1.6,
        armour_permeability=permeability,
        armour_damage_level=damage,
        storm_duration_h=waves * period / 3600,
    )


def rock_armour():
    cases = [
        ("plunging waves", 0.595994, (2, 6, 3, 0.1, 8, 3000)),
        ("surging waves", 0.699366, (2, 12, 2, 0.4, 2, 1000)),
    ]
    return [
        (f"Dn50 for {name}, m", PEER, size, 1 / factor(armour(*case), 4))
        for name, size, case in cases
    ]


def flat_armour():
    """Here the two differ: the package takes long waves on 1:4 as surging."""
    ours = 1 / factor(armour(1.5, 10, 4, 0.1, 3, 2000), 4)
    return "`rock_armour`: Dn50 for long waves on 1:4, m", PEER, 0.543195, ours


def dune_erosion():
    storm = StormProfile.of(9, 12, fall_velocity(225e-6))
    coast = Dune(np.array(DUTCH_COAST), 250)
    foot, volume = coast.erosion(np.array([5.0]), storm)
    x = np.arange(-600, 120, 0.005)
    bed = np.interp(x, *np.transpose(DUTCH_COAST))

    def balance(origin):
        out = origin - x
        curve = 5 - storm.depth(out.clip(0, storm.length))
        toe = np.maximum(curve - (out - storm.length) / 12.5, bed)
        after = np.select([out < 0, out > storm.length], [np.minimum(5 - out, bed), toe], curve)
        return (bed - after).sum()

    return [
        ("Fall velocity of 225 µm sand, m/s", OPEN_EARTH, 0.0246782, fall_velocity(225e-6)),
        ("Length of the storm profile, m", OPEN_EARTH, 325.079, storm.length),
        ("Its depth at the end, m", OPEN_EARTH, 6.77033, storm.depth(storm.length)),
        (
            "A quarter of the erosion of the Dutch reference dune, m³/m",
            OPEN_EARTH,
            100.8099,
            volume[0] / 4,
        ),
        (
            "The new foot of that dune, m",
            "Sand balance on a 5 mm grid",
            brentq(balance, 10, 100),
            foot[0],
        ),
    ]


def wall_by_pressures(level, height=4.0):
    """Factors against sliding and overturning, from the pressures on each face of WALL."""

    def resultant(pressure, start, end):
        breaks = [z for z in (1.5, 1.5 + level) if start < z < end] or None
        parts = pressure, lambda s: pressure(s) * s
        return np.array([quad(part, start, end, points=breaks)[0] for part in parts])

    river = resultant(lambda z: 9.81 * max(level + 1.5 - z, 0), 0, 1.5 + height)
    land = resultant(lambda z: 9.81 * (1.5 - z), 0, 1.5)
    soil = resultant(lambda z: (19 - 9.81) * (1.5 - z), 0, 1.5)
    under = resultant(lambda s: 9.81 * (1.5 + 0.6 * level * s / 5), 0, 5)
    down = resultant(lambda s: 9.81 * level, 2, 5) + np.array([210, 210 * 2.3])
    push, hold = river - land + soil / 3, 0.5 * 3 * soil
    sliding = ((down - under)[0] * tan(radians(25)) + hold[0]) / push[0]
    return sliding, (down + hold)[1] / (push + under)[1]


def _wall(name, which):
    built = mechanism(name, slope=0, height=4, **WALL)
    return [
        (
            f"Factor with {level} m of water on a 4 m wall",
            "Pressures integrated",
            wall_by_pressures(level)[which],
            factor(built, level),
        )
        for level in (2.5, 4.6)
    ]


def wall_sliding():
    return _wall("wall_sliding", 0)


def wall_overturning():
    return _wall("wall_overturning", 1)


def _lognormal_below(value, mean, sd):
    variance = np.log1p((sd / mean) ** 2)
    return ndtr(np.log(value / (mean * exp(-variance / 2))) / sqrt(variance))


def structure_seepage():
    path = {
        "creep_horizontal_m": 30,
        "creep_vertical_m": 11,
        "creep_model_factor": Quantity(1.5, 0.3),
    }
    lane = mechanism("structure_seepage", creep_factor_lane=7, **path)
    bligh = mechanism("structure_seepage", {"model": "bligh"}, creep_factor_bligh=15, **path)
    return [
        (
            f"Probability at a head of 4 m, {name}",
            "Closed form",
            _lognormal_below(4 / head, 1.5, 0.3),
            probability(built, 4),
        )
        for name, head, built in (("Lane", 21 / 7, lane), ("Bligh", 41 / 15, bligh))
    ]


def gate_closure():
    built = mechanism("gate_closure", **GATE)
    flows = {4 / 3: 1.705 * 4 * (4 / 3) ** 1.5, 8: 4 * 3 * sqrt(2 * 9.81 * 5)}
    return [
        (
            f"Probability with {level:.2f} m on the sill",
            "Closed form",
            0.01 * _lognormal_below(36000 * flow, 6e5, 2e5),
            probability(built, level),
        )
        for level, flow in flows.items()
    ]


LIMITS = {
    overtopping_discharge: 0.005,
    grass_revetment: 0.001,
    placed_stone: 1e-6,
    rock_armour: 1e-4,
    dune_erosion: 0.005,
    wall_sliding: 1e-6,
    wall_overturning: 1e-6,
    structure_seepage: 0.02,
    gate_closure: 0.05,
}
"""The relative difference allowed. The last two are probabilities from a sampled curve."""


def differing(check):
    return [row for row in check() if not abs(row[3] / row[2] - 1) <= LIMITS[check]]
