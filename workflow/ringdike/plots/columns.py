"""Soundings as columns of soil along a dike."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import cycle

import numpy as np

from ringdike.model.sounding import Column
from ringdike.plots.palette import Key
from ringdike.plots.sketch import corners

_COLOURS = {
    **{"peat": "#5b3a24", "organic clay": "#3f5f45", "clay": "#6f9160"},
    **{"silty clay": "#a5bd8c", "silt": "#9db4c0"},
    **{"silty sand": "#d9b66b", "sand": "#f7e48b", "gravel": "#e08f3c"},
    **{"topsoil": "#a58a6c", "fill": "#b0aaa0", "rock": "#6a6f80", "unknown": "#e4e4e4"},
}
_OTHERS = ("#b39aa6", "#7f978f", "#cc79a7", "#56b4e9", "#8a7968")
_COARSE = ("silty sand", "sand", "gravel")

Box = list[tuple[float, float]]


def soil_keys(soils: Iterable[str]) -> dict[str, Key]:
    """From fine to coarse, and then the user's own."""
    present = set(soils)
    colours = {soil: colour for soil, colour in _COLOURS.items() if soil in present}
    colours |= dict(zip(sorted(present - set(colours)), cycle(_OTHERS)))
    return {
        soil: Key(soil, colour, "dotted area" if soil in _COARSE else "area")
        for soil, colour in colours.items()
    }


def column_boxes(columns: Sequence[Column], length_m: float | None) -> dict[Key, list[Box]]:
    """Level against chainage, for an axis that spans this length."""
    places = np.unique([own.chainage_m for own in columns])
    length = length_m or np.ptp(places) or 100.0
    gap = np.median(np.diff(places)) if len(places) > 1 else length
    half = np.clip(0.4 * gap, length / 2000, length / 200)
    boxes = defaultdict(list)
    for own in columns:
        for layer in own.layers:
            levels = own.ground_level_m - layer.top_m, own.ground_level_m - layer.bottom_m
            boxes[layer.soil].append(corners(own.chainage_m + np.array([-half, half]), levels))
    return {key.named(f"sounding: {soil}"): boxes[soil] for soil, key in soil_keys(boxes).items()}
