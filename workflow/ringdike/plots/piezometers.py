"""A piezometer's heads against the river, as measured and as modelled."""

import numpy as np

from ringdike.plots.canvas import Drawn, drawing, stacked
from ringdike.plots.drawing import HALF
from ringdike.plots.palette import INK, MUTED, WATER, Key
from ringdike.results.store import Results


@drawing
def draw_piezometer(results: Results, piezometer: str) -> Drawn:
    """The model gives the slope. Its lines start from the fitted head at the lowest river."""
    own = next(own for own in results.region.history.piezometers if own.name == piezometer)
    row = results.table("piezometers", piezometer=piezometer).iloc[0]
    figure, (axes,) = stacked(HALF, [2.6])
    river = np.array([min(own.river), max(own.river)])
    start = np.mean(own.head) + own.response * (river[0] - np.mean(own.river))
    keys = [Key("Measured, a dot a day", INK, "dot")]
    for when, words, colour in (("prior", "from the tables", MUTED), ("updated", "updated", WATER)):
        low, middle, high = (
            start + row[f"{when}_p{n}"] * (river - river[0]) for n in ("05", "50", "95")
        )
        keys.append(Key(f"Modelled, {words}: median and 90%", colour))
        axes.fill_between(river, low, high, color=colour, alpha=0.18, lw=0)
        axes.plot(river, middle, **keys[-1].line)
    axes.plot(own.river, own.head, "o", ms=2.5, color=INK)
    axes.set(xlabel="River level (m)", ylabel="Head (m)")
    axes.grid()
    return figure, keys
