"""Draw a gauge's record beside its return levels."""

from matplotlib.figure import Figure

from ringdike.report.figures.flood import plot_given_line, plot_record, plot_return_levels
from ringdike.report.figures.palette import Key
from ringdike.report.results import Stored


def draw_gauge(flood: Stored, title: str) -> Figure:
    figure = Figure(figsize=(11, 5), layout="constrained")
    figure.suptitle(title, parse_math=False)
    if flood["line"]:
        plots = [plot_given_line]
    else:
        plots = [plot_record, plot_return_levels] if flood["fits"] else [plot_record]
    panels = figure.subplots(1, len(plots), squeeze=False)[0]
    keys: dict[Key, None] = {}
    for axes, plot in zip(panels, plots, strict=True):
        keys |= dict.fromkeys(plot(axes, flood))
    for key in keys:
        if key.shape == "line":
            panels[0].plot([], [], label=key.label, **key.line)
        elif key.shape == "area":
            panels[0].fill([], [], label=key.label, **key.area)
        else:
            marker = "o" if key.shape == "dot" else "v"
            panels[0].plot([], [], marker, ms=4, color=key.colour, label=key.label)
    figure.legend(loc="outside right center", frameon=False)
    return figure
