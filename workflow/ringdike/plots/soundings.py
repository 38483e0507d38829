"""Soundings as columns of soil: along a dike, or one by one beside their readings."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ringdike.arrays import Array
from ringdike.model.sounding import Column, Layer, Sounding
from ringdike.plots.canvas import Drawn, drawing
from ringdike.plots.columns import column_boxes, soil_keys
from ringdike.plots.palette import INK, MUTED, WATER, Key
from ringdike.plots.sketch import corners

MOST_DRAWN = 48
_IN_A_ROW = 12
_WIDTH, _LOG_WIDTH = 10.4, 0.45


def draw_columns(axes: Axes, columns: Sequence[Column], length_m: float | None = None) -> list[Key]:
    """Level against chainage, on an axis that spans `length_m`. The keys are for a legend."""
    boxes = column_boxes(columns, length_m) if columns else {}
    for key, own in boxes.items():
        axes.add_collection(PolyCollection(own, **key.area))
    axes.autoscale_view()
    return list(boxes)


@drawing
def draw_soundings(soundings: Sequence[Sounding], indices: Sequence[Array | None]) -> Drawn:
    """A row of panels for each cone test, with its index; the borings stand side by side."""
    keys = soil_keys(layer.soil for own in soundings for layer in own.layers)
    cones = [own for own in zip(soundings, indices, strict=True) if own[0].cone]
    borings = [own for own in soundings if not own.cone]
    in_a_row = math.ceil(len(borings) / math.ceil(len(borings) / _IN_A_ROW)) if borings else 1
    rows = [borings[i : i + in_a_row] for i in range(0, len(borings), in_a_row)]
    count, height = len(cones) + len(rows), 5.2
    figure = Figure(figsize=(_WIDTH, height * count))
    for row in range(count):
        bottom = (count - row - 1 + 0.12) / count

        def panel(left: float, width: float, bottom: float = bottom) -> Axes:
            return figure.add_axes((left, bottom, width, 0.78 / count))

        if row < len(cones):
            places = ((0.07, 0.3), (0.39, 0.15), (0.56, 0.15), (0.73, 0.15), (0.9, 0.07))
            _draw_cone([panel(*own) for own in places], *cones[row], keys)
        else:
            _draw_borings(panel(0.07, 0.9), rows[row - len(cones)], keys)
    more = [Key("groundwater", WATER, "triangle")] * any(b.water_depth_m for b in borings)
    return figure, [*keys.values(), *more]


def _draw_layers(
    axes: Axes, layers: Sequence[Layer], left: float, right: float, keys: dict[str, Key]
) -> None:
    for layer in layers:
        style = keys[layer.soil].area
        style["linewidth"] = 0.3
        axes.add_collection(
            PolyCollection([corners((left, right), (layer.top_m, layer.bottom_m))], **style)
        )


def _draw_cone(
    panels: list[Axes], sounding: Sounding, index: Array | None, keys: dict[str, Key]
) -> None:
    assert sounding.cone
    cone, (resistance, friction, pressure, behaviour, soils) = sounding.cone, panels
    ratio = 100 * cone.friction / np.where(cone.resistance > 0, cone.resistance, np.nan)
    lines = {
        resistance: (cone.resistance, "Cone resistance (MPa)", (0, None)),
        friction: (ratio, "Friction ratio (%)", (0, 12)),
        pressure: (cone.pore_pressure, "Pore pressure (MPa)", None),
        behaviour: (index, "Robertson's index", (1, 4)),
    }
    gaps = np.flatnonzero(np.diff(cone.depth) > max(0.3, 3 * np.median(np.diff(cone.depth)))) + 1
    for axes, (values, label, limits) in lines.items():
        if values is not None and np.isfinite(values).any():
            broken = (np.insert(own, gaps, np.nan) for own in (values, cone.depth))
            axes.plot(*broken, color=INK, lw=0.7)
            axes.set(xlim=limits)
            axes.xaxis.set_major_locator(MaxNLocator(6 if axes is resistance else 4))
        else:
            axes.text(0.5, 0.5, "not measured", ha="center", color=MUTED, transform=axes.transAxes)
            axes.set_xticks([])
        axes.set_xlabel(label)
        axes.grid()
    _draw_layers(soils, sounding.layers, 0, 1, keys)
    soils.set(xticks=[], xlim=(0, 1), xlabel="Soil")
    for axes in panels:
        axes.set_ylim(max(cone.depth[-1], 0.1) * 1.02, 0)
        axes.tick_params(labelleft=axes is resistance)
    level = sounding.ground_level_m
    title = sounding.name[:60] + ("" if level is None else f", ground level {level:.2f} m")
    resistance.set_title(title, loc="left")
    resistance.set_ylabel("Depth (m)")


def _draw_borings(axes: Axes, borings: Sequence[Sounding], keys: dict[str, Key]) -> None:
    deepest = 1.0
    for x, own in enumerate(borings):
        _draw_layers(axes, own.layers, x - _LOG_WIDTH / 2, x + _LOG_WIDTH / 2, keys)
        for test in own.blows:
            count = "–" if test.count is None else f"{test.count:g}"
            axes.text(x + _LOG_WIDTH / 2 + 0.04, test.depth_m, count, size=7, va="center")
        if own.water_depth_m:
            axes.plot(x - _LOG_WIDTH / 2 - 0.08, own.water_depth_m, "v", ms=5, color=WATER)
        depths = [layer.bottom_m for layer in own.layers] + [test.depth_m for test in own.blows]
        deepest = max([deepest, *depths])
    names = [own.name if len(own.name) < 12 else f"…{own.name[-10:]}" for own in borings]
    axes.set_xticks(range(len(borings)), names if len(borings) > 4 else [b.name for b in borings])
    axes.set(xlim=(-0.6, max(len(borings), 4) - 0.4), ylim=(1.02 * deepest, 0), ylabel="Depth (m)")
    axes.tick_params(axis="x", labelsize=8)
    if any(own.blows for own in borings):
        axes.set_title("Borings, with the blow counts of standard penetration tests", loc="left")
