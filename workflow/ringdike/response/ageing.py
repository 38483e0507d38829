"""Soil that is wetted and dried again and again loses strength, towards a share that lasts."""

from dataclasses import replace

import numpy as np

from ringdike.arrays import Number
from ringdike.model.section import Section
from ringdike.model.soil import Soil
from ringdike.reliability.problem import Values

AGEING = ("cohesion", "friction_angle")
CYCLES = "dry_wet_cycles"


def share_left(lasting: Number, scale: Number, cycles: Number) -> Number:
    return lasting + (1 - lasting) * np.exp(-cycles / scale)


def ageing_inputs(section: Section, soil: str) -> list[str]:
    """Nothing for a soil without ageing tests, or at a section without cycles."""
    names = [f"{soil}.{name}_{part}" for name in AGEING for part in ("lasting", "cycles")]
    given = [name for name in names if name in section.quantities]
    cycled = CYCLES in section.quantities and section.quantities[CYCLES].mean > 0
    return [CYCLES, *given] if given and cycled else []


def aged(soil: Soil, x: Values) -> Soil:
    """After the cycles."""
    changed = {
        name: value * share_left(x[f"{key}_lasting"], x[f"{key}_cycles"], x[CYCLES])
        for name in AGEING
        for key, value in [(f"{soil.name}.{name}", getattr(soil, name))]
        if f"{key}_lasting" in x and value is not None
    }
    return replace(soil, **changed)
