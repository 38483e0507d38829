"""Draw a gauge's record beside its return levels."""

from matplotlib.figure import Figure

from ringdike.model.flood import Flood
from ringdike.plots.canvas import handles
from ringdike.plots.flood import given_line_plot, record_plot, return_level_plot
from ringdike.plots.palette import Key
from ringdike.plots.replay import draw_on


def draw_gauge(flood: Flood, title: str) -> Figure:
    figure = Figure(figsize=(11, 5), layout="constrained")
    figure.suptitle(title, parse_math=False)
    if flood.line:
        plots = [given_line_plot]
    else:
        plots = [record_plot, return_level_plot] if flood.fits else [record_plot]
    panels = figure.subplots(1, len(plots), squeeze=False)[0]
    keys: dict[Key, None] = {}
    for axes, plot in zip(panels, plots, strict=True):
        drawn, own = plot(flood)
        draw_on(axes, drawn.sketches[0], drawn)
        keys |= dict.fromkeys(own)
    figure.legend(handles=handles(keys), loc="outside right center", frameon=False)
    return figure
