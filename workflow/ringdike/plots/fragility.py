"""The probability of failure against the water level, for a ring and for a section."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr, ndtri

from ringdike.model.beta import BETA_RANGE
from ringdike.plots.canvas import HALF, Drawing, Drawn, drawing, stacked
from ringdike.plots.palette import INK, MUTED, SHALLOWS, WATER, Key, Palette
from ringdike.plots.sketch import Sketch
from ringdike.results.findings import Ring, failure_by_level
from ringdike.results.store import Results, Row
from ringdike.results.wording import fixed, power_of_ten

_DECADES = 8
_TICKS = {float(e): power_of_ten(e) if e else "1" for e in range(-_DECADES, 1, 2)}
_ANY = Key("any mechanism", "#b4bdc6", width=4.5)


@drawing
def draw_ring_fragility(results: Results, ring: Ring, palette: Palette) -> Drawn:
    table = results.table("ring_fragility", ring=ring.name)
    levels = table.gauge_level_m.to_numpy()
    figure, panels = stacked(HALF, [2.6, 1.1], left=0.78)
    keys = [_ANY]
    panels[0].plot(levels, table.probability, **keys[0].line)
    for name, key in palette.mechanisms.items():
        if name in table and table[name].notna().any():
            panels[0].plot(levels, table[name], **key.line)
            keys.append(key)
    _probability_axis(panels[0], "Probability that the ring fails")
    fit = ring.flood.fit
    start = min(float(fit.curve.level_at(0.99)), levels[-1] - 2)
    edges = np.linspace(start, levels[-1], 60)
    middles, step = (edges[:-1] + edges[1:]) / 2, edges[1] - edges[0]
    floods = Key("the year's highest level", SHALLOWS, "area")
    failures = Key("the same, in a year of failure", INK, width=1.2)
    density = -np.diff(fit.curve.exceedance_at(edges)) / step
    panels[1].fill_between(middles, density, **floods.area)
    shares = np.interp(edges, *failure_by_level(table, fit))
    panels[1].plot(middles, np.diff(shares) / step, **failures.line)
    panels[1].set(ylabel="Density (1/m)", ylim=(0, None))
    keys += [floods, failures]
    panels[-1].set(xlim=(start, levels[-1]), xlabel=f"Level at gauge {ring.flood.gauge} (m)")
    for held in results.table("hindcast", ring=ring.name).gauge_level_m.unique():
        keys.append(Key(f"level held, {fixed(held)} m", MUTED, dashes=(3, 2), width=0.9))
        for axes in panels:
            axes.axvline(held, **keys[-1].line)
    return figure, keys


def draw_section_fragility(results: Results, row: Row, palette: Palette) -> Drawing:
    name = row["section"]
    table, combined = (
        results.table(own, section=name) for own in ("fragility", "section_fragility")
    )
    marks = {
        Key("grading level", WATER, dashes=(3, 2), width=0.9): row["grading_level_m"],
        Key("crest", INK, width=0.9): row["crest_m"],
    }
    theirs = [p for p in results.region.comparison if p.section == name]
    shown = [*table.water_level_m, *marks.values(), *(p.water_level_m for p in theirs)]
    sketch = Sketch((min(shown) - 0.05, max(shown) + 0.05), (-_DECADES, 0.2), HALF, 2.3)
    keys = []
    if not (loads := results.table("loads", section=name)).empty:
        keys.append(Key("the year's flood is higher than this", SHALLOWS, "area"))
        levels = np.linspace(*sketch.x, 60)
        higher = np.interp(levels, loads.water_level_m, _decades(loads.exceedance_probability))
        sketch.area(
            [(levels[0], -_DECADES), *np.c_[levels, higher], (levels[-1], -_DECADES)], keys[0]
        )
    curves = [(palette.mechanisms[n], own) for n, own in table.groupby("mechanism", sort=False)]
    for key, curve in [(_ANY, combined), *curves]:
        stored = curve.water_level_m.to_numpy()
        levels = np.union1d(stored, np.linspace(stored[0], stored[-1], 60))
        beta = np.clip(-ndtri(curve.probability.to_numpy()), *BETA_RANGE)
        sketch.line(np.c_[levels, _decades(ndtr(-np.interp(levels, stored, beta)))], key)
        hidden = curve.probability.max() < 10.0**-_DECADES
        keys.append(key.named(f"{key.label} (below the axis)") if hidden else key)
    for point in theirs:
        colour = palette.mechanisms.get(point.mechanism, _ANY).colour
        sketch.dot((point.water_level_m, _decades(point.probability)), colour)
    keys += [Key("given for comparison, in the same colours", INK, "dot")] * bool(theirs)
    for key, level in marks.items():
        sketch.line([(level, end) for end in sketch.y], key)
    titles = "Water level at the section (m)", "Probability that the section fails"
    return sketch.drawing([*keys, *marks], titles, _TICKS)


def _decades(probability: Any) -> Any:
    return np.log10(np.maximum(probability, 1e-30))


def _probability_axis(axes: Axes, title: str) -> None:
    axes.set(yscale="log", ylim=(10.0**-_DECADES, 1.6), ylabel=title)
    axes.set_yticks([10**e for e in _TICKS], list(_TICKS.values()))
    axes.minorticks_off()
    axes.grid()
