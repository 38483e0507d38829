"""A soil's weight and strength, each above and below the water table."""

from dataclasses import dataclass
from math import cos, exp, log1p, radians, sin, sqrt, tan
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array
from ringdike.inputs.formats.stix.parts import Node

SIDES = ("AbovePhreaticLevel", "BelowPhreaticLevel")


class Strength(NamedTuple):
    """Drained, or else undrained by SHANSEP's `ratio` or by a `table` of (σ′, su)."""

    cohesion: float = 0.0
    tan_phi: float = 0.0
    ratio: float = 0.0
    exponent: float = 1.0
    table: Array | None = None

    @property
    def is_undrained(self) -> bool:
        return self.ratio > 0 or self.table is not None

    def bond(self, effective: Array, yield_stress: Array) -> Array:
        """Cohesion, or su. A table is read at σ′ and at the yield stress, and the lesser counts."""
        ocr = np.maximum(yield_stress / np.maximum(effective, 1e-9), 1.0)
        if self.table is None:
            return self.cohesion + self.ratio * effective * ocr**self.exponent
        stress, su = self.table.T
        read = np.interp(effective, stress, su), np.interp(yield_stress, stress, su) / ocr
        return np.minimum(*read) * ocr**self.exponent


@dataclass(frozen=True, eq=False)
class Soil:
    key: str
    name: str
    unit_weights: tuple[float, ...]
    strengths: tuple[Strength, ...]


def dilatancy_factor(friction_angle: float, dilatancy: float) -> float:
    """What is left of c and tan φ where the soil dilates less than φ (Davis 1968)."""
    phi, psi = radians(friction_angle), radians(dilatancy)
    return cos(psi) * cos(phi) / (1 - sin(psi) * sin(phi))


def characteristic(mean: float, deviation: float) -> float:
    """The value that 5% of a lognormal variable lies below."""
    spread = sqrt(log1p((deviation / mean) ** 2))
    return mean * exp(NormalDist().inv_cdf(0.05) * spread - spread**2 / 2)


def value_of(owner: Node, key: str, design: bool, high: float = 1e6) -> float:
    """A design calculation takes the characteristic value of whatever is stochastic."""
    spread = owner[f"{key}StochasticParameter"]
    if design and spread["IsProbabilistic"]:
        mean, deviation = spread["Mean"].number(0, high), spread["StandardDeviation"].number(0, 1e6)
        return characteristic(mean, deviation) if mean > 0 else 0.0
    return owner[key].number(0, high)


def read_soil(node: Node, design: bool) -> Soil:
    design = design and bool(node["IsProbabilistic"])
    return Soil(
        node["Id"].text,
        node["Name"].text or node["Code"].text,
        tuple(node[f"VolumetricWeight{side}"].number(0, 1e3) for side in SIDES),
        tuple(_strength(node, node[f"ShearStrengthModelType{side}"], design) for side in SIDES),
    )


def _strength(soil: Node, kind: Node, design: bool) -> Strength:
    model = soil[f"{kind.text}ShearStrengthModel"] or soil  # older files keep values in the soil
    if kind.text in ("CPhi", "MohrCoulombAdvanced", "MohrCoulombClassic"):
        angle = value_of(model, "FrictionAngle", design, 89)
        classic = kind.text == "MohrCoulombClassic"
        dilatancy = angle if classic else value_of(model, "Dilatancy", design, 89)
        share = dilatancy_factor(angle, min(dilatancy, angle))
        return Strength(share * value_of(model, "Cohesion", design), share * tan(radians(angle)))
    if kind.text == "Su":
        return Strength(
            ratio=value_of(model, "ShearStrengthRatio", design),
            exponent=value_of(model, "StrengthIncreaseExponent", design, 2),
        )
    if kind.text == "SuTable":
        model = soil["SuTable"]
        rows = model["SuTablePoints"].each()
        table = np.array(sorted((p["EffectiveStress"].number(0), p["Su"].number(0)) for p in rows))
        if len(table) < 2:
            raise model["SuTablePoints"].refusal("needs two or more points")
        if design and model["IsSuTableProbabilistic"]:
            table[:, 1] *= characteristic(1.0, model["SuTableVariationCoefficient"].number(0, 10))
        return Strength(
            exponent=value_of(model, "StrengthIncreaseExponent", design, 2), table=table
        )
    raise kind.refusal(
        f"of the soil {soil['Name'].text!r} is {kind.text!r}, which ringdike cannot model",
        "Give it Mohr-Coulomb, SHANSEP or an su table.",
    )
