"""The loads of a stage, and the loads and works that cannot be modelled."""

from math import radians, tan
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import Problem
from ringdike.inputs.formats.stix.parts import Node

_MODELLED = {"UniformLoads", "LayerLoads", "ForbiddenLines", "Excavations", "Elevations"}
_REMEDY = "Remove it from a copy of the file, or use D-Stability for this calculation."


class UniformLoad(NamedTuple):
    left: float
    right: float
    pressure: float
    spread: float  # the tangent of its angle
    consolidated: Array  # per layer, the share that the grains carry below the water table

    def stress(self, x: Array, depth: Array) -> Array:
        reach, width = self.spread * depth, self.right - self.left
        under = (self.left - reach < x) & (x < self.right + reach)
        return under * self.pressure * width / (width + 2 * reach)


def read_loads(loads: Node, layer_ids: tuple[str, ...]) -> list[UniformLoad]:
    found = []
    for load in loads["UniformLoads"].each():
        left, right = sorted((load["Start"].number(), load["End"].number()))
        degrees = {
            entry["LayerId"].text: entry["Degree"] for entry in load["Consolidations"].each()
        }
        if missing := [key for key in layer_ids if key not in degrees]:
            raise load["Consolidations"].refusal(f"has no degree for layer {', '.join(missing)}")
        shares = np.array([degrees[key].number(0, 100) / 100 for key in layer_ids])
        spread = tan(radians(load["Spread"].number(0, 89)))
        if left < right:
            found.append(UniformLoad(left, right, load["Magnitude"].number(0), spread, shares))
    return found


def unmodelled(loads: Node, *others: Node) -> list[Problem]:
    """Every list that is not empty and not known counts, so that a later version's does too."""
    found = [
        (part[key], f"holds {len(value)}")
        for part in (loads, *others)
        if part["Id"].text
        for key, value in part.value.items()
        if isinstance(value, list) and value and key not in _MODELLED
    ]
    quake = loads["Earthquake"]
    factors = [quake[f"{name}Factor"] for name in ("Horizontal", "Vertical", "FreeWater")]
    if quake["IsEnabled"] and any(factors):
        found.append((quake, "is switched on"))
    found += [
        (layer, "is a fill under which the soil has not fully consolidated")
        for layer in loads["LayerLoads"].each()
        if any(entry["Degree"].number() < 100 for entry in layer["Consolidations"].each())
    ]
    return [node.problem(f"{what}, which ringdike cannot model", _REMEDY) for node, what in found]
