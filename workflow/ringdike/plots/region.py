"""The map of a region."""

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import LineCollection

from ringdike.plots import plan
from ringdike.plots.canvas import Drawn, drawing
from ringdike.plots.palette import ANNUAL, INK
from ringdike.results.findings import Ring
from ringdike.results.lines import section_layer
from ringdike.results.store import Results

_NUMBERED = 60


@drawing
def draw_region(results: Results, ranked: Sequence[Ring]) -> Drawn | None:
    """Each ring in the colour of its own probability, the first ones with their rank."""
    layer = section_layer(results)
    if (layer := layer[layer.geometry.notna()]).empty or not results.region.alignment:
        return None
    project = plan.to_metres(layer)
    lines = {name: list(map(project, own.geometry)) for name, own in layer.groupby("ring")}
    figure, axes, inch = plan.sheet(np.concatenate([p for own in lines.values() for p in own]))
    thinner, size = (1.0, 10) if len(lines) <= 9 else (0.5, 7.5)
    drawn = [(rank, ring) for rank, ring in enumerate(ranked, start=1) if ring.name in lines]
    for rank, ring in reversed(drawn):
        key, own = plan.probability_class(ring.result["annual_probability"]), lines[ring.name]
        width = thinner * key.width
        axes.add_collection(LineCollection(own, colors=INK, lw=width + 0.9, capstyle="round"))
        axes.add_collection(LineCollection(own, colors=key.colour, lw=width, capstyle="round"))
        if rank <= _NUMBERED:
            points = np.concatenate(own)
            x, y = (points.min(axis=0) + points.max(axis=0)) / 2
            text = f"{rank}{'*' * bool(ring.result['not_assessed'])}"
            box = {"fc": "white", "lw": 0, "pad": 1, "alpha": 0.85}
            axes.text(x, y, text, ha="center", va="center_baseline", size=size, bbox=box)
    schematic = results.region.alignment.schematic
    plan.draw_furniture(axes, inch, schematic, layer.crs.geodetic_crs is not None)
    plan.draw_legend(figure, list(ANNUAL.values()), "ring")
    return figure, []
