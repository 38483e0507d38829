"""The yield stress: set by a stage's state points and lines, and remembered by later stages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array
from ringdike.inputs.formats.stix.parts import Node
from ringdike.inputs.formats.stix.soils import value_of
from ringdike.inputs.formats.stix.stage import Stage, Stresses
from ringdike.inputs.formats.stix.waternet import level_on


class StateLine(NamedTuple):
    """Each of `above` and `below` is a line of (x, pre-overburden pressure)."""

    line: Array
    above: Array
    below: Array


@dataclass(frozen=True, eq=False)
class State:
    """`by_layer` is the pre-overburden pressure from a layer's state point, or NaN."""

    by_layer: Array
    lines: tuple[StateLine, ...]
    has_ocr: bool

    def pre_overburden(self, x: Array, z: Array, here: Stresses) -> Array:
        """Linear between two lines; NaN where the stage sets nothing."""
        upper, lower = np.full(len(x), np.inf), np.full(len(x), -np.inf)
        from_upper = from_lower = np.full(len(x), np.nan)
        for line, above, below in self.lines:
            level = np.where((line[0, 0] <= x) & (x <= line[-1, 0]), level_on(line, x), np.nan)
            over, under = (z < level) & (level < upper), (lower < level) & (level <= z)
            from_upper = np.where(over, level_on(below, x), from_upper)
            from_lower = np.where(under, level_on(above, x), from_lower)
            upper, lower = np.where(over, level, upper), np.where(under, level, lower)
        with np.errstate(invalid="ignore"):
            between = from_upper + (upper - z) / (upper - lower) * (from_lower - from_upper)
        by_lines = np.where(np.isnan(between), np.fmax(from_upper, from_lower), between)
        by_point = self.by_layer[here.layer]
        return np.where(np.isnan(by_point), by_lines, by_point)


def yield_stress(history: Sequence[tuple[Stage, State]], x: Array, z: Array) -> Array:
    """After the last stage. Soil that is new at a point has no memory, nor do loads leave one."""
    highest, before = np.zeros(len(x)), np.full(len(x), "")
    for stage, state in history:
        here = stage.stresses(x, z)
        keys = np.array([soil.key for soil in stage.soils])
        now = np.where(here.depth >= 0, keys[here.layer], "")
        kept = np.maximum(np.where(now == before, highest, 0.0), here.effective)
        given = here.effective + state.pre_overburden(x, z, here)
        highest, before = np.where(np.isnan(given), kept, given), now
    return highest


def read_state(node: Node, stage: Stage, design: bool) -> State:
    kinds = set()

    def pre_overburden(owner: Node, key: str, x: float, z: float) -> float:
        stress, kind = owner[key], owner[key]["StateType"]
        kinds.add(kind.text)
        effective = float(stage.stresses(np.array([x]), np.array([z])).effective[0])
        if kind.text == "Pop":
            return value_of(stress, "Pop", design and bool(owner["IsProbabilistic"]))
        if kind.text == "Ocr":
            return (stress["Ocr"].number(1) - 1) * effective
        if kind.text == "YieldStress":
            return max(stress["YieldStress"].number(0) - effective, 0.0)
        raise kind.refusal(f"is {kind.text!r}, and must be Pop, Ocr or YieldStress")

    layer_ids = stage.geometry.layer_ids
    by_layer = np.full(len(layer_ids), np.nan)
    for point in node["StatePoints"].each():
        if point["LayerId"].text not in layer_ids:
            raise point["LayerId"].refusal("names no layer of its stage")
        layer = layer_ids.index(point["LayerId"].text)
        if not np.isnan(by_layer[layer]):
            raise point.refusal("is the second state point in its layer", "Keep one of them.")
        by_layer[layer] = pre_overburden(point, "Stress", *point["Point"].point())
    lines = []
    for entry in node["StateLines"].each():
        line = entry["Points"].line(2)
        values = sorted(entry["Values"].each(), key=lambda value: value["X"].number())
        x = np.array([value["X"].number() for value in values])
        places = list(zip(values, x, level_on(line, x), strict=True))
        if places:
            above, below = (
                np.array([(at, pre_overburden(value, side, at, z)) for value, at, z in places])
                for side in ("Above", "Below")
            )
            lines.append(StateLine(line, above, below))
    return State(by_layer, tuple(lines), "Ocr" in kinds)
