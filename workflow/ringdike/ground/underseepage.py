"""What resists the flow through an aquifer, and the heads at which it erodes."""

import numpy as np

from ringdike.arrays import Number

WATER_UNIT_WEIGHT = 9.81
_GRAVITY = 9.81
_VISCOSITY = 1.33e-6
_WHITE = 0.25
_REFERENCE_D70 = 2.08e-4
D70_RANGE = (1.5e-4, 4.3e-4)
"""Of the sands for which Sellmeijer's rule of 2011 holds, in metres."""


def leakage_length(transmissivity: Number, resistance: Number) -> Number:
    """λ = √(kD·c) in metres, with c the cover's thickness over its conductivity."""
    return np.sqrt(np.maximum(transmissivity * resistance, 1e-12))


def cutoff_length(depth: Number, thickness: Number, leak: Number) -> Number:
    """The length of aquifer that resists as much as a wall to this depth in it (Aravin and Numerov
    1965). `leak` is that length for flow through the wall itself."""
    angle = np.pi / 2 * np.clip(depth / thickness, 0, 1)
    around = np.where(depth < thickness, -4 * thickness / np.pi * np.log(np.cos(angle)), np.inf)
    return 1 / (1 / np.maximum(around, 1e-12) + 1 / leak)


def bypass(upper: Number, lower: Number, resistance: Number) -> Number:
    """The head that a unit of flow loses by leaving an aquifer before a wall and returning behind
    it, through the clay on a deeper one. `upper` and `lower` are their transmissivities."""
    both = upper + lower
    return 2 * leakage_length(upper * lower / both, resistance) * upper / (lower * both)


def radial_length(spacing: Number, radius: Number) -> Number:
    """The length of aquifer that resists as much as the flow converging on the wells of a line
    (Muskat 1937)."""
    return spacing / (2 * np.pi) * np.log(np.maximum(spacing / (2 * np.pi * radius), 1))


def well_length(spacing: Number, radius: Number, screen: Number, thickness: Number) -> Number:
    """The same for a screen in the top of the aquifer, to which the flow must rise."""
    share = np.clip(screen / thickness, 1e-9, 1)
    rising = -thickness / np.pi * np.log(np.sin(np.pi / 2 * share))
    return radial_length(spacing, radius) / share + rising


def midway_length(spacing: Number, away: Number) -> Number:
    """By so much aquifer the head midway between two wells, and `away` from their line, lies above
    the mean along the dike."""
    return spacing / (2 * np.pi) * np.log1p(np.exp(-2 * np.pi * np.abs(away) / spacing))


def critical_head_bligh(seepage_length: Number, creep_factor: Number) -> Number:
    """Head difference in metres at which piping starts (Bligh 1910)."""
    return seepage_length / creep_factor


def critical_head_lane(horizontal: Number, vertical: Number, creep_factor: Number) -> Number:
    """The same, with vertical seepage counting three times as much (Lane 1935)."""
    return (horizontal / 3 + vertical) / creep_factor


def critical_head_sellmeijer_2011(
    length: Number, thickness: Number, conductivity: Number, d70: Number, grain_weight: Number
) -> Number:
    """Head difference at which a pipe grows through to the river (Sellmeijer et al. 2011)."""
    resistance = _WHITE * (grain_weight / WATER_UNIT_WEIGHT - 1) * np.tan(np.radians(37))
    scale = _REFERENCE_D70 / _pore_scale(length, conductivity) * (d70 / _REFERENCE_D70) ** 0.4
    geometry = 0.91 * _thickness_factor(thickness / length) * (thickness / length) ** 0.04
    return length * resistance * scale * geometry


def critical_head_sellmeijer_1988(
    length: Number, thickness: Number, conductivity: Number, d70: Number, grain_weight: Number
) -> Number:
    """The original rule, with the rolling angle of 41° of TAW (1999)."""
    c = _WHITE * d70 / _pore_scale(length, conductivity)
    resistance = (grain_weight / WATER_UNIT_WEIGHT - 1) * np.tan(np.radians(41))
    return (
        length * _thickness_factor(thickness / length) * c * resistance * (0.68 - 0.1 * np.log(c))
    )


def _pore_scale(length: Number, conductivity: Number) -> Number:
    return np.cbrt(_VISCOSITY * conductivity / _GRAVITY * length)


def _thickness_factor(ratio: Number) -> Number:
    """(D/L)^(0.28/((D/L)^2.8 − 1)), which tends to e^0.1 at D = L."""
    t = 2.8 * np.log(ratio)
    t = np.where(np.abs(t) < 1e-12, 1e-12, t)
    return np.exp(0.1 * t / np.expm1(t))
