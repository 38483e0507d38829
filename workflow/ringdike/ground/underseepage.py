"""Flow through an aquifer under a leaky cover, and the heads at which it erodes."""

import numpy as np

from ringdike.arrays import Number

WATER_UNIT_WEIGHT = 9.81
_GRAVITY = 9.81
_VISCOSITY = 1.33e-6
_WHITE = 0.25
_REFERENCE_D70 = 2.08e-4


def leakage_length(transmissivity: Number, resistance: Number) -> Number:
    """λ = √(kD·c) in metres, with c the cover's thickness over its conductivity."""
    return np.sqrt(np.maximum(transmissivity * resistance, 1e-12))


def effective_length(length: Number, leakage: Number) -> Number:
    """The length of bare aquifer that resists as much as this much leaky cover."""
    return leakage * np.tanh(length / leakage)


def head_response(
    distance: Number, entry_length: Number, hinterland: Number, leakage: Number
) -> Number:
    """The share of the river's rise that is left in the aquifer at `distance` behind the toe.

    `entry_length` is the effective foreland plus the dike's base (TAW 2004, model 4a).
    """
    behind = effective_length(hinterland, leakage)
    distance = np.minimum(distance, hinterland)
    # sinh((L − x)/λ) / sinh(L/λ), written so that a long hinterland cannot overflow
    decay = np.exp(-distance / leakage) * np.expm1(-2 * (hinterland - distance) / leakage)
    return behind / (entry_length + behind) * decay / np.expm1(-2 * hinterland / leakage)


def cutoff_length(depth: Number, thickness: Number, leak: Number) -> Number:
    """The length of aquifer that resists as much as a wall to this depth in it (Aravin and Numerov
    1965). `leak` is that length for flow through the wall itself."""
    angle = np.pi / 2 * np.clip(depth / thickness, 0, 1)
    around = np.where(depth < thickness, -4 * thickness / np.pi * np.log(np.cos(angle)), np.inf)
    return 1 / (1 / np.maximum(around, 1e-12) + 1 / leak)


def well_relief(
    distance: Number,
    wells: Number,
    spacing: Number,
    radius: Number,
    entry: Number,
    hinterland: Number,
    leakage: Number,
) -> Number:
    """What a line of fully penetrating wells takes from `head_response`, midway between two of them
    (Muskat 1937). Both distances count from the toe, and the wells spill at the polder's level."""

    def towards_river(x: Number) -> Number:
        return entry + leakage * np.tanh(x / leakage)

    def response(x: Number) -> Number:
        return head_response(x, entry, hinterland, leakage)

    left = towards_river(wells) / (1 + entry / leakage * np.tanh(wells / leakage))
    around = 1 / (1 / left + 1 / effective_length(np.maximum(hinterland - wells, 1e-6), leakage))
    near = np.minimum(distance, wells)
    share = towards_river(near) / towards_river(wells) * np.exp((near - wells) / leakage)
    share *= (1 + np.exp(-2 * near / leakage)) / (1 + np.exp(-2 * wells / leakage))
    share *= response(np.maximum(distance, wells)) / np.maximum(response(wells), 1e-300)
    at_well = spacing / (2 * np.pi) * np.log(np.maximum(spacing / (2 * np.pi * radius), 1))
    midway = (
        spacing / (2 * np.pi) * np.log1p(np.exp(-2 * np.pi * np.abs(distance - wells) / spacing))
    )
    return response(wells) * np.maximum(around * share - midway, 0) / (around + at_well)


def blanket_toe_head(
    head: Number, foreland: Number, base: Number, berm: Number, leakage: Number
) -> Number:
    """Head left under the cover at the end of the berm (GB 50286-98)."""
    return head * np.exp(-berm / leakage) / (1 + base / leakage + np.tanh(foreland / leakage))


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
