"""Sketches in matplotlib, for a program or a command that asks for a figure."""

import base64
import io
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.transforms import Affine2D
from PIL import Image

from ringdike.plots.drawing import CHAINAGE, axis_in
from ringdike.plots.sketch import Panels, Shape, Sketch
from ringdike.support.shown_units import SI

_ALIGNED = {"start": "left", "middle": "center", "end": "right"}


def figure_of(panels: Panels) -> Figure:
    *tops, height = panels.tops
    whole = np.array([panels.sketches[0].width, height])
    figure = Figure(figsize=tuple(whole / 72))
    for sketch, top in zip(panels.sketches, tops, strict=True):
        corner = np.array([sketch.left, height - top - sketch.size[1]])
        box: Any = (*corner / whole, *sketch.size / whole)
        axes = figure.add_axes(box, sharex=figure.axes[0] if figure.axes else None)
        draw_on(axes, sketch, panels if sketch is panels.sketches[-1] else None)
    return figure


def draw_on(axes: Axes, sketch: Sketch, last_of: Panels | None) -> None:
    """The last of the panels has the level axis."""
    for layer, shape in enumerate(sketch.shapes):
        _draw(axes, shape, 1 + layer / len(sketch.shapes))
    if sketch.ticks is not None:
        axes.set_yticks(list(sketch.ticks), list(sketch.ticks.values()))
    if last_of and last_of.title == CHAINAGE:
        ticks = axis_in(SI, CHAINAGE, sketch.x, 8)[1]
        axes.set_xticks(list(ticks), list(ticks.values()))
    elif last_of and last_of.ticks:
        axes.set_xticks(list(last_of.ticks), list(last_of.ticks.values()))
    axes.set(xlim=sketch.x, ylim=sketch.y, xlabel=last_of and last_of.title, ylabel=sketch.title)
    axes.tick_params(labelbottom=bool(last_of))
    axes.set_axisbelow(True)
    axes.grid(sketch.grid)
    if sketch.title is None:
        axes.set_axis_off()


def _draw(axes: Axes, shape: Shape, zorder: float) -> None:
    key, points = shape.key, shape.parts[0]
    if shape.kind == "line" and len(shape.parts) == 1:
        axes.plot(*points.T, **key.line, zorder=zorder, solid_capstyle="butt")
    elif shape.kind == "line":
        axes.add_collection(LineCollection(shape.parts, **key.line, zorder=zorder))
    elif shape.kind == "area":
        drawn = axes.add_collection(PolyCollection(shape.parts, **key.area, zorder=zorder))
        if shape.within is not None:
            drawn.set_clip_path(Polygon(shape.within, transform=axes.transData))
    elif shape.kind == "marks":
        marker = "v" if key.shape == "triangle" else "o"
        axes.plot(*points.T, marker, ms=2 * key.width, color=key.colour, mew=0, zorder=zorder)
    elif shape.kind == "text":
        place: Any = {"xytext": (0, shape.rise), "textcoords": "offset points"}
        axes.annotate(shape.text, points[0], color=key.colour, ha=_ALIGNED[shape.anchor], **place)
    elif shape.kind == "image":
        picture = Image.open(io.BytesIO(base64.b64decode(shape.text.partition(",")[2])))
        placed = Affine2D.from_values(*(points[1:] - points[0]).ravel(), *points[0])
        look: Any = {"transform": placed + axes.transData, "aspect": "auto", "zorder": zorder}
        axes.imshow(picture.convert("RGBA"), extent=(0, 1, 1, 0), **look)
