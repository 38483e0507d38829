"""Draw a cross-section with its flow net."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from ringdike.cli.plots.slope import POND, SOIL_COLOURS, WATER, draw_soils, finish
from ringdike.ground.seepage.flow_net import flow_net
from ringdike.ground.seepage.results import free_water

if TYPE_CHECKING:
    from ringdike.ground.seepage.case import Seepage

_STYLES = {
    "equipotentials": ("equal head", "0.25", 0.7, "--"),
    "flow_lines": ("flow line", WATER, 0.8, "-"),
    "phreatic_line": ("phreatic line", WATER, 2.0, "-"),
}


def draw_seepage(solved: "Seepage", soil_names: Sequence[str], title: str) -> Figure:
    """To true scale, cropped around the highest ground if the section is much wider."""
    section, flow = solved.section, solved.flow
    figure = Figure(layout="constrained")
    axes = figure.add_subplot()
    legend = draw_soils(axes, section, soil_names)
    pond = free_water(flow)
    axes.fill_between(pond[:, 0], pond[:, 1], section.base, color=POND, lw=0, zorder=1)
    outline = [*section.surface, (section.right, section.base), (section.left, section.base)]
    for zone in solved.zones:
        named = zone.soil < len(soil_names)
        colour = SOIL_COLOURS[zone.soil % len(SOIL_COLOURS)] if named else "black"
        size = zone.right - zone.left, zone.top - zone.bottom
        patch = Rectangle((zone.left, zone.bottom), *size, fc=colour, ec="black", lw=1.2, zorder=3)
        axes.add_artist(patch).set_clip_path(Polygon(outline, transform=axes.transData))
        patch.set_in_layout(False)
        name = soil_names[zone.soil] if named else "cut-off"
        legend += [(patch, name)] * (name not in [label for _, label in legend])
    for well in flow.equations.boundaries.wells:
        (line,) = axes.plot(
            [well.x] * 2, [well.bottom, well.head], ":", c="black", lw=2.5, zorder=5
        )
        legend += [(line, "relief wells")] * ("relief wells" not in [label for _, label in legend])
    for key, lines in flow_net(flow).items():
        label, colour, width, dash = _STYLES[key]
        drawn = LineCollection(lines, colors=colour, linewidths=width, linestyles=dash, zorder=4)
        legend.append((axes.add_collection(drawn), label))
    x, z = section.surface.T
    high = x[z >= (z.min() + z.max()) / 2] if np.ptp(z) else x
    left = max(section.left, high.min() - 4 * section.height)
    right = min(section.right, high.max() + 4 * section.height)
    return finish(figure, (left, right), section.base, title, legend)
