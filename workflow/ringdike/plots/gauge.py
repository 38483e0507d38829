"""Draw a gauge's record beside its return levels."""

from matplotlib.figure import Figure

from ringdike.model.flood import Flood
from ringdike.plots.canvas import handles
from ringdike.plots.flood import plot_given_line, plot_record, plot_return_levels
from ringdike.plots.palette import Key


def draw_gauge(flood: Flood, title: str) -> Figure:
    figure = Figure(figsize=(11, 5), layout="constrained")
    figure.suptitle(title, parse_math=False)
    if flood.line:
        plots = [plot_given_line]
    else:
        plots = [plot_record, plot_return_levels] if flood.fits else [plot_record]
    panels = figure.subplots(1, len(plots), squeeze=False)[0]
    keys: dict[Key, None] = {}
    for axes, plot in zip(panels, plots, strict=True):
        keys |= dict.fromkeys(plot(axes, flood))
    figure.legend(handles=handles(keys), loc="outside right center", frameon=False)
    return figure
