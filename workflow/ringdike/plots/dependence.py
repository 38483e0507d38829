"""The years that two gauges have in common, against the copula that joins them."""

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.loads.copulas import cell_probabilities, shares_below
from ringdike.loads.rivers import common_years
from ringdike.plots.canvas import Drawn, drawing, stacked
from ringdike.plots.drawing import HALF
from ringdike.plots.palette import INK, SHALLOWS, WATER, Key
from ringdike.results.store import Results, Row

_PERIODS = np.array([1.01, 1.1, 2, 10, 100])
_EDGES = np.linspace(-3.6, 3.6, 145)
_NAMED = 3


@drawing
def draw_flood_pairs(results: Results, pair: Row) -> Drawn:
    """`pair` is a row of dependence.csv. Each flood stands at the return period of its rank."""
    figure, (axes,) = stacked(HALF, [3.6])
    edges = np.r_[1.0, ndtr(-_EDGES), 0.0]
    cells = cell_probabilities(pair["copula"], min(pair["kendall_tau"], 0.95), [edges, edges])
    inner, middles = cells[1:-1, 1:-1], (_EDGES[:-1] + _EDGES[1:]) / 2
    ordered = np.sort(inner, axis=None)[::-1]
    outer, core = ordered[np.searchsorted(np.cumsum(ordered), [0.9, 0.5])]
    keys = [Key("90% of years by the copula", SHALLOWS, "area"), Key("50%", WATER, width=1.1)]
    axes.contourf(middles, middles, inner.T, [outer, 1], colors=[SHALLOWS])
    axes.contour(middles, middles, inner.T, [core], colors=[WATER], linewidths=1.1)
    records = (results.floods[pair[side]].steady_maxima for side in ("first", "second"))
    years, *values = common_years(*records)
    if years:
        x, y = (ndtri(shares_below(own)) for own in values)
        keys.insert(0, Key("common years", INK, "dot"))
        axes.plot(x, y, "o", ms=3.4, color=INK, mec="white", mew=0.3)
        for i in sorted({x.argmax(), y.argmax(), *np.argsort(x + y)[-_NAMED:]}):
            place = {"xytext": (3, 2), "textcoords": "offset points"}
            axes.annotate(str(years[i]), (x[i], y[i]), fontsize=8, **place)  # type: ignore[arg-type]
    ticks = -ndtri(1 / _PERIODS), [f"{period:g}" for period in _PERIODS]
    axes.set_xticks(*ticks)
    axes.set_yticks(*ticks)
    across, upward = (f"Return period at {pair[side]} (years)" for side in ("first", "second"))
    axes.set(xlim=(-3, 3), ylim=(-3, 3), xlabel=across, ylabel=upward)
    axes.grid()
    return figure, keys
