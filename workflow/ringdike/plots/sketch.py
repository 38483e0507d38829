"""The figures that every report has, as lists of shapes. They are written as plain SVG, since
matplotlib would take longer to load and to draw than the mechanisms take to compute."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ringdike.arrays import Array
from ringdike.plots.drawing import Drawing, Range
from ringdike.plots.palette import INK, Key

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEFT, RIGHT, TOP, BOTTOM, GAP = 56, 20, 12, 38, 14
"""Margins in points."""


@dataclass(frozen=True, eq=False)
class Shape:
    """`parts` are lists of points. A text stands `rise` points above its place, and an image's
    `text` is its address."""

    kind: Literal["line", "area", "marks", "text", "image"]
    parts: Sequence[Array]
    key: Key
    within: Array | None = None
    text: str = ""
    rise: float = 0.0
    anchor: Literal["start", "middle", "end"] = "middle"


class Sketch:
    """One panel, `width` inches wide with its margins. Without a `height` it is true to scale, and
    without a `title` it has no axes. What is added later lies on top."""

    def __init__(
        self,
        x: Range,
        y: Range,
        width: float,
        height: float | None = None,
        title: str | None = None,
        ticks: Mapping[float, str] | None = None,
        grid: bool = False,
    ) -> None:
        self.x, self.y, self.width = x, y, 72 * width
        self.title, self.ticks, self.grid = title, ticks, grid
        margins, spans = (0, 0) if title is None else (LEFT, RIGHT), np.ptp([x, y], axis=1)
        room = np.array([self.width - sum(margins), 72 * (height or 2.6)])
        self.size = room if height else spans * (room / spans).min()
        self.left = margins[0] + (room[0] - self.size[0]) / 2
        self.shapes: list[Shape] = []

    def _add(self, kind: Any, parts: Any, key: Key, **more: Any) -> None:
        if parts := [np.asarray(own, float).reshape(-1, 2) for own in parts if len(own)]:
            self.shapes.append(Shape(kind, parts, key, **more))

    def line(self, points: Any, key: Key) -> None:
        """It is broken where a point is not a number."""
        self._add("line", [points], key)

    def lines(self, parts: Any, key: Key) -> None:
        self._add("line", parts, key)

    def area(self, points: Any, key: Key, within: Array | None = None) -> None:
        self._add("area", [points], key, within=within)

    def areas(self, parts: Any, key: Key) -> None:
        self._add("area", parts, key)

    def box(self, x: Any, y: Range, key: Key) -> None:
        self.area(corners(x, y), key)

    def between(self, x: Any, low: Any, high: Any, key: Key) -> None:
        x, low, high = np.broadcast_arrays(x, low, high)
        self.area(np.r_[np.c_[x, low], np.c_[x, high][::-1]], key)

    def upright(self, x: float, key: Key) -> None:
        self.line([(x, end) for end in self.y], key)

    def marks(self, points: Any, key: Key) -> None:
        """Dots or triangles, whose radius in points is the key's width."""
        self._add("marks", [points], key)

    def text(self, point: Any, text: str, colour: str = INK, **place: Any) -> None:
        self._add("text", [point], Key("", colour), text=text, **place)

    def image(self, points: Array, address: str) -> None:
        """The points are its upper left, upper right and lower left corners."""
        self._add("image", [points], Key("", ""), text=address)

    def placed(self, points: Array) -> Array:
        """In points from the panel's upper left corner."""
        spans = self.x[1] - self.x[0], self.y[0] - self.y[1]
        return (points - (self.x[0], self.y[1])) * (self.size / spans)


def corners(x: Any, y: Any) -> list[tuple[float, float]]:
    return [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]


@dataclass(frozen=True)
class Panels:
    """Sketches above one another, on one level axis with this title."""

    sketches: Sequence[Sketch]
    title: str = ""
    ticks: Mapping[float, str] | None = None
    links: Mapping[str, Sequence[float]] | None = None
    """By section, the two places between which a click opens it."""

    @property
    def tops(self) -> list[float]:
        """Of each in points, and last the height of the whole."""
        heights = [own.size[1] + GAP for own in self.sketches]
        if self.sketches[0].title is None:
            return [0.0, heights[0] - GAP]
        *tops, end = TOP + np.cumsum([0, *heights])
        return [*tops, end - GAP + BOTTOM]

    def drawing(self, keys: Sequence[Key]) -> Drawing:
        from ringdike.plots.svg import written

        return Drawing(self._figure, keys, partial(written, self))

    def _figure(self) -> "Figure":
        from ringdike.plots.replay import figure_of

        return figure_of(self)
