"""The levels that a river model gives the weakest sections."""

from itertools import cycle

import numpy as np

from ringdike.plots.canvas import Drawn, drawing, stacked
from ringdike.plots.drawing import HALF
from ringdike.plots.palette import INK, MUTED, Key
from ringdike.results.findings import Ring
from ringdike.results.store import Results, Row

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")
_MARKERS = "os^D"
_EXTENDED = Key("extended", MUTED, dashes=(2, 2), width=1.2)
_CREST = Key("crest", INK, dashes=(7, 2, 1.6, 2), width=0.8)


def shown(results: Results, ring: Ring) -> list[Row]:
    """The weakest of the modelled sections at the gauge of the weakest among them."""
    modelled = results.region.modelled
    ranked = [row for row in ring.ranked if row["section"] in modelled]
    return [row for row in ranked if row["gauge"] == ranked[0]["gauge"]][: len(_COLOURS)]


@drawing
def draw_river_levels(results: Results, ring: Ring) -> Drawn | None:
    """Each level against its own crest, so that sections far apart share one scale."""
    if not (rows := shown(results, ring)):
        return None
    gauge, modelled = rows[0]["gauge"], results.region.modelled
    rating, curve = results.region.ratings.get(gauge), results.flood_curves[gauge]
    across = rating.discharge_at if rating else np.asarray
    figure, (axes,) = stacked(HALF, [2.7])
    keys = []
    for row, colour, marker in zip(rows, _COLOURS, cycle(_MARKERS)):
        own = modelled[row["section"]]
        ends = min(own.lowest, curve.level_at(0.5)), max(own.highest, curve.level_at(1e-4))
        whole = np.union1d(np.linspace(*ends, 50), own.given)
        keys.append(Key(row["section"], colour))
        for levels, look in (
            (whole, _EXTENDED.line | {"color": colour}),
            (own.given, keys[-1].line | {"marker": marker, "ms": 3}),
        ):
            axes.plot(across(levels), own.level_at(levels) - row["crest_m"], **look)
    axes.axhline(0, **_CREST.line)
    along = f"Discharge at gauge {gauge} (m³/s)" if rating else f"Level at gauge {gauge} (m)"
    axes.set(xlabel=along, ylabel="Water level above the crest (m)")
    axes.grid()
    return figure, [*keys, _EXTENDED, _CREST]
