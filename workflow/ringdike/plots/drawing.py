"""A figure with its legend, for the page and for a program."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from ringdike.plots.palette import Key
from ringdike.results.wording import number
from ringdike.support.shown_units import SI, Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDE, HALF = 7.4, 5.0
"""Widths in inches, at which the letters can be read on paper: a whole page, and a phone."""
CHAINAGE = "Chainage (km)"
"""The title of an axis whose data are chainages in metres."""
Range = tuple[float, float]
Ticks = dict[float, str]


@dataclass(frozen=True)
class Drawing:
    """The page sets the legend as text, so that it can wrap. `write` gives the SVG, where that
    comes about without matplotlib. The data are in SI, and only the axes in `units`."""

    make: Callable[[], "Figure"]
    keys: Sequence[Key]
    write: Callable[[Units], Markup] | None = None
    units: Units = SI

    def in_units(self, units: Units) -> "Drawing":
        return replace(self, units=units)

    @property
    def svg(self) -> Markup:
        if self.write:
            return self.write(self.units)
        from ringdike.plots import canvas

        with canvas.report_style():
            return canvas.inline_svg(canvas.relabelled(self.make(), self.units))

    def figure(self) -> "Figure":
        """With its legend below."""
        from ringdike.plots import canvas

        with canvas.report_style():
            figure = canvas.relabelled(self.make(), self.units)
            if self.keys:
                canvas.add_legend(figure, self.keys)
            figure.draw_without_rendering()  # which makes the ticks, in this style
        return figure


def round_step(most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is no more than this."""
    decade = 10.0 ** math.floor(math.log10(most))
    return max(step * decade for step in (1, 2, 5) if step * decade <= most * 1.000001)


def axis_in(units: Units, title: str, limits: Any, count: float) -> tuple[str, Ticks]:
    """An axis whose title names its SI unit in brackets: its title in the reader's units, and at
    most about `count` ticks at round numbers of those."""
    found = re.search(r"\(([^()]+)\)[^()]*$", title)
    unit = found[1] if found else ""
    size, stations = 1 / units.value(1.0, unit), title == CHAINAGE and units != SI
    if title == CHAINAGE:
        size = 1 / units.value(1.0) if stations else 1000
    low, high = sorted(end / size for end in limits)
    step = round_step(max(high - low, 1e-9) / max(count, 2.2) * 2.2)
    values = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    if stations:
        return "Station (ft)", {own * size: units.chainage(own * size) for own in values}
    if found:
        title = title[: found.start(1)] + units.name(unit) + title[found.end(1) :]
    words = (f"{own:.0f}" if title == "Year" else number(round(own, 9), 7) for own in values)
    return title, dict(zip((own * size for own in values), words, strict=True))
