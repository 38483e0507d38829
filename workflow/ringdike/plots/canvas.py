"""The look of the figures that matplotlib draws, and their way into the page."""

import hashlib
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import Any, ParamSpec

import matplotlib.style
from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ringdike.plots.drawing import Drawing, axis_in
from ringdike.plots.palette import INK, MUTED, Key
from ringdike.support.shown_units import SI, Units

_LETTER = 0.07
_STYLE: dict[str, Any] = {
    "svg.fonttype": "none",  # the browser sets the text, so every script is covered
    "svg.hashsalt": "ringdike",
    "text.parse_math": False,
    "font.size": 9.5,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#9aa5b0",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6eaee",
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "hatch.linewidth": 0.4,
    "lines.scale_dashes": False,
}
_Arguments = ParamSpec("_Arguments")


@contextmanager
def report_style() -> Iterator[None]:
    """Whatever the user's matplotlib settings are."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


Drawn = tuple[Figure, Sequence[Key]]


def drawing(draw: Callable[_Arguments, Drawn | None]) -> Callable[_Arguments, Drawing | None]:
    """Draw in the report's style."""

    @wraps(draw)
    def styled(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Drawing | None:
        with report_style():
            drawn = draw(*args, **kwargs)
        return Drawing(lambda: drawn[0], drawn[1]) if drawn else None

    return styled


def relabelled(figure: Figure, units: Units) -> Figure:
    """With the titles and ticks of its axes in the reader's units."""
    for axes in figure.axes if units != SI else ():
        inches = axes.get_position().size * figure.get_size_inches()
        for axis, count in ((axes.xaxis, inches[0] * 1.3), (axes.yaxis, inches[1] * 3)):
            limits = tuple(axis.get_view_interval())
            title, ticks = axis_in(units, axis.get_label_text(), limits, count)
            if title != axis.get_label_text():
                axis.set_label_text(title)
                axis.set_ticks(list(ticks), list(ticks.values()))
    return figure


def handles(keys: Iterable[Key]) -> list[Artist]:
    """For a legend of matplotlib's."""

    def handle(key: Key) -> Artist:
        if key.shape == "line":
            return Line2D([], [], label=key.label, **key.line)
        if key.shape.endswith("area"):
            return Patch(label=key.label, **key.area)
        marker = "o" if key.shape == "dot" else "v"
        return Line2D([], [], ls="", marker=marker, ms=4, color=key.colour, label=key.label)

    return list(map(handle, keys))


def add_legend(figure: Figure, keys: Sequence[Key]) -> None:
    """The figure grows by it, and its panels keep their size."""
    width, height = figure.get_size_inches()
    columns = max(int(width / (0.6 + _LETTER * max(len(key.label) for key in keys))), 1)
    legend = figure.legend(handles=handles(keys), loc="lower left", ncols=columns, frameon=False)
    whole = height + legend.get_window_extent().height / figure.dpi + 0.1
    figure.set_size_inches(width, whole)
    for axes in figure.axes:
        left, bottom, wide, high = axes.get_position().bounds
        axes.set_position((left, 1 - (1 - bottom) * height / whole, wide, high * height / whole))


def stacked(
    width: float, heights: Sequence[float], gap: float = 0.22, left: float = 0.7, top: float = 0.15
) -> tuple[Figure, list[Axes]]:
    """Panels above one another on one x axis. All sizes are in inches."""
    right, bottom = 0.3, 0.52
    total = top + sum(heights) + gap * (len(heights) - 1) + bottom
    figure, panels, edge = Figure(figsize=(width, total)), list[Axes](), total - top
    for height in heights:
        box = left / width, (edge - height) / total, (width - left - right) / width, height / total
        panels.append(figure.add_axes(box, sharex=panels[0] if panels else None))
        edge -= height + gap
    for axes in panels[:-1]:
        axes.tick_params(labelbottom=False)
    return figure, panels


def inline_svg(figure: Figure) -> Markup:
    """Without date, size, font or address, and with ids that another figure does not have."""
    buffer = io.StringIO()
    figure.savefig(
        buffer, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
    )
    svg = buffer.getvalue()
    body = re.sub(r"<style.*?</style>", "", svg[svg.index(">", svg.index("<svg")) + 1 :])
    prefix = "f" + hashlib.sha256(body.encode()).hexdigest()[:6]

    def tidy(tag: re.Match[str]) -> str:
        text = re.sub(r'^<g id="[^"]*"', "<g", tag[0])
        text = re.sub(r"font-family: [^;\"]*;? ?", "", text)
        text = re.sub(r"(\.\d\d)\d+", r"\1", text) if text.startswith("<path") else text
        return re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", re.sub(r"\s+", " ", text))

    width, height = 72 * figure.get_size_inches()
    opening = f'<svg viewBox="0 0 {width:.2f} {height:.2f}">'
    return Markup(opening + re.sub(r"<[^>]+>", tidy, body))
