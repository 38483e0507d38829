"""Plain SVG for the figures that every section gets. Matplotlib would take longer to draw them than
the mechanisms take to compute, so it does so only for a program that asks for the figure."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator

from ringdike.arrays import Array
from ringdike.plots.canvas import Drawing
from ringdike.plots.palette import INK, MUTED, Key
from ringdike.results.wording import number

Range = tuple[float, float]
_LEFT, _RIGHT, _TOP, _BOTTOM = 54, 18, 10, 38  # points
_DOTS = '<pattern id="{}" width="6" height="6" patternUnits="userSpaceOnUse">{}</pattern>'


class Sketch:
    """One panel, `width` inches wide with its margins. Without a `height` it is true to scale.
    What is added later lies on top."""

    def __init__(self, x: Range, y: Range, width: float, height: float | None = None) -> None:
        self.width, spans = 72 * width, np.ptp([x, y], axis=1)
        room = np.array([self.width - _LEFT - _RIGHT, 72 * (height or 3.6)])
        self.scale = room / spans if height else np.full(2, (room / spans).min())
        self.x, self.y, self.size = x, y, self.scale * spans
        self.corner = np.array([_LEFT + (room[0] - self.size[0]) / 2, _TOP])
        self._shapes, self._clips = list[str](), list[str]()
        self._plots: list[Callable[[Axes], object]] = []

    def line(self, points: Any, key: Key) -> None:
        dashes = f' stroke-dasharray="{" ".join(map(str, key.dashes))}"' * bool(key.dashes)
        look = f'fill="none" stroke="{key.colour}" stroke-width="{key.width}"{dashes}'
        self._shapes.append(f'<path d="{self._path(points)}" {look}/>')
        self._plots.append(lambda axes: axes.plot(*np.array(points).T, **key.line, zorder=1))

    def area(self, points: Any, key: Key, within: Any = None) -> None:
        clip = ""
        if within is not None:
            if (outline := self._path(within)) not in self._clips:
                self._clips.append(outline)
            clip = f' clip-path="url(#\0{self._clips.index(outline)})"'
        for fill in [key.colour] + ["url(#\0dots)"] * (key.shape == "dotted area"):
            self._shapes.append(f'<path d="{self._path(points)}Z" fill="{fill}"{clip}/>')
        self._plots.append(lambda axes: _fill(axes, points, key, within))

    def box(self, x: Any, y: Range, key: Key, within: Any = None) -> None:
        self.area([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], key, within)

    def dot(self, point: Any, colour: str) -> None:
        x, y = self._placed(point)[0]
        look = f'fill="{colour}" stroke="{INK}" stroke-width=".5"'
        self._shapes.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.2" {look}/>')
        self._plots.append(lambda axes: axes.plot(*point, "o", ms=4, mfc=colour, mec=INK, mew=0.5))

    def text_above(self, point: Any, text: str) -> None:
        x, y = self._placed(point)[0]
        self._shapes.append(_text(x, y - 7, text))
        above: Any = {"xytext": (0, 7), "textcoords": "offset points", "ha": "center"}
        self._plots.append(lambda axes: axes.annotate(text, point, **above))

    def drawing(
        self, keys: Sequence[Key], titles: tuple[str, str], grid: Mapping[float, str] | None = None
    ) -> Drawing:
        """`grid` has the ticks of the upright axis, if they are not plain numbers."""
        (left, top), (right, bottom) = self.corner, self.corner + self.size
        rules, frame = "", f"M{left:.1f} {top}V{bottom:.1f}H{right:.1f}"
        texts = [_text((left + right) / 2, bottom + 31, titles[0])]
        texts.append(
            _text(-(top + bottom) / 2, left - 40, titles[1], more='transform="rotate(-90)"')
        )
        for value, name in _ticks(self.x, self.size[0] / 42).items():
            x = self._placed((value, 0))[0, 0]
            frame += f"M{x:.1f} {bottom:.1f}v3.5"
            rules += f"M{x:.1f} {top}V{bottom:.1f}"
            texts.append(_text(x, bottom + 15, name, MUTED))
        for value, name in (grid or _ticks(self.y, self.size[1] / 28)).items():
            y = self._placed((0, value))[0, 1]
            frame += f"M{left:.1f} {y:.1f}h-3.5"
            rules += f"M{left:.1f} {y:.1f}H{right:.1f}"
            texts.append(_text(left - 7, y + 3.3, name, MUTED, "end"))
        clips = [*self._clips, f"M{left:.1f} {top}H{right:.1f}V{bottom:.1f}H{left:.1f}"]
        body = "".join(
            [
                "<defs>",
                *(f'<clipPath id="\0{i}"><path d="{d}Z"/></clipPath>' for i, d in enumerate(clips)),
                _DOTS.format("\0dots", '<circle cx="3" cy="3" r=".55" fill="#6b6252"/>'),
                "</defs>",
                f'<path d="{rules}" stroke="#e6eaee" stroke-width=".8"/>' if grid else "",
                f'<g clip-path="url(#\0{len(self._clips)})">{"".join(self._shapes)}</g>',
                f'<path d="{frame}" fill="none" stroke="#9aa5b0" stroke-width=".8"/>',
                *texts,
            ]
        )
        body = body.replace("\0", "s" + hashlib.sha256(body.encode()).hexdigest()[:8])
        opening = f'<svg viewBox="0 0 {self.width:.2f} {bottom + _BOTTOM:.2f}">'
        return Drawing(partial(self._figure, titles, grid), keys, Markup(f"{opening}{body}</svg>"))

    def _figure(self, titles: tuple[str, str], grid: Mapping[float, str] | None) -> Figure:
        whole = np.array([self.width, _TOP + self.size[1] + _BOTTOM])
        figure = Figure(figsize=tuple(whole / 72))
        (left, bottom), (width, height) = (self.corner[0], _BOTTOM) / whole, self.size / whole
        axes = figure.add_axes((left, bottom, width, height))
        for plot in self._plots:
            plot(axes)
        if grid:
            axes.set_yticks(list(grid), list(grid.values()))
            axes.grid()
        axes.set(xlim=self.x, ylim=self.y, xlabel=titles[0], ylabel=titles[1])
        return figure

    def _placed(self, points: Any) -> Array:
        offsets = (np.atleast_2d(points) - (self.x[0], self.y[1])) * self.scale * (1, -1)
        return self.corner + offsets

    def _path(self, points: Any) -> str:
        return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in self._placed(points).tolist())


def _fill(axes: Axes, points: Any, key: Key, within: Any) -> None:
    (patch,) = axes.fill(*np.array(points).T, **key.area)
    if within is not None:
        patch.set_clip_path(Polygon(within, transform=axes.transData))


def _ticks(limits: Range, count: float) -> dict[float, str]:
    values = MaxNLocator(max(int(count), 2), steps=[1, 2, 5, 10]).tick_values(*limits)
    return {v: number(round(v, 6), 7) for v in map(float, values) if limits[0] <= v <= limits[1]}


def _text(
    x: float, y: float, text: str, colour: str = INK, anchor: str = "middle", more: str = ""
) -> str:
    look = f'font-size="9.5" fill="{colour}" text-anchor="{anchor}" {more}'
    return f'<text x="{x:.1f}" y="{y:.1f}" {look}>{escape(text)}</text>'
