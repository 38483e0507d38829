"""The probability of failure against the water level, for a ring and for a section."""

from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.model.beta import BETA_RANGE
from ringdike.plots.drawing import HALF, Drawing, Range
from ringdike.plots.palette import INK, MUTED, SHALLOWS, WATER, Key, Palette
from ringdike.plots.sketch import Panels, Sketch
from ringdike.results.findings import Ring, failure_by_level
from ringdike.results.store import Results, Row
from ringdike.results.wording import power_of_ten

_DECADES = 8
_TICKS = {float(e): power_of_ten(e) if e else "1" for e in range(-_DECADES, 1, 2)}
_ANY = Key("any mechanism", "#b4bdc6", width=4.5)


def draw_ring_fragility(results: Results, ring: Ring, palette: Palette) -> Drawing:
    table, fit = results.table("ring_fragility", ring=ring.name), ring.flood.fit
    levels = table.gauge_level_m.to_numpy()
    ends = min(float(fit.curve.level_at(0.99)), levels[-1] - 2), levels[-1]
    curves, keys = _panel(ends, "Probability that the ring fails"), [_ANY]
    curves.line(np.c_[levels, _decades(table.probability)], _ANY)
    for name, key in palette.mechanisms.items():
        if name in table and table[name].notna().any():
            curves.line(np.c_[levels, _decades(table[name])], key)
            keys.append(key)
    edges = np.linspace(*ends, 60)
    middles, step = (edges[:-1] + edges[1:]) / 2, edges[1] - edges[0]
    usual = -np.diff(fit.curve.exceedance_at(edges)) / step
    failing = np.diff(np.interp(edges, *failure_by_level(table, fit))) / step
    highest = 1.05 * max(usual.max(), failing.max(), 1e-6)
    densities = Sketch(ends, (0, highest), HALF, 0.9, "Density (1/m)")
    keys.append(Key("the year's highest level", SHALLOWS, "area"))
    densities.between(middles, 0, usual, keys[-1])
    keys.append(Key("the same, in a year of failure", INK, width=1.2))
    densities.line(np.c_[middles, failing], keys[-1])
    for held in results.table("hindcast", ring=ring.name).gauge_level_m.unique():
        keys.append(
            Key(f"level held, {results.units.level(held)}", MUTED, dashes=(3, 2), width=0.9)
        )
        for sketch in (curves, densities):
            sketch.upright(held, keys[-1])
    return Panels([curves, densities], f"Level at gauge {ring.flood.gauge} (m)").drawing(keys)


def draw_section_fragility(results: Results, row: Row, palette: Palette) -> Drawing:
    name, tables = row["section"], ("fragility", "section_fragility", "loads")
    table, combined, loads = (results.columns(own, name) for own in tables)
    marks = {
        Key("grading level", WATER, dashes=(3, 2), width=0.9): row["grading_level_m"],
        Key("crest", INK, width=0.9): row["crest_m"],
    }
    theirs = [p for p in results.region.comparison if p.section == name]
    shown = [*table["water_level_m"], *marks.values(), *(p.water_level_m for p in theirs)]
    sketch = _panel((min(shown) - 0.05, max(shown) + 0.05), "Probability that the section fails")
    keys = []
    if len(loads["water_level_m"]):
        keys.append(Key("the year's flood is higher than this", SHALLOWS, "area"))
        levels, higher = np.linspace(*sketch.x, 40), _decades(loads["exceedance_probability"])
        outline = np.c_[levels, np.interp(levels, loads["water_level_m"], higher)]
        sketch.area([(levels[0], -_DECADES), *outline, (levels[-1], -_DECADES)], keys[0])
    curves = [(_ANY, combined["water_level_m"], combined["probability"])]
    for mechanism in dict.fromkeys(table["mechanism"]):
        own = table["mechanism"] == mechanism
        curve = table["water_level_m"][own], table["probability"][own]
        curves.append((palette.mechanisms[mechanism], *curve))
    for key, stored, probability in (own for own in curves if len(own[1])):
        levels = np.union1d(stored, np.linspace(stored[0], stored[-1], 40))
        beta = np.clip(-ndtri(probability), *BETA_RANGE)
        points = np.c_[levels, _decades(ndtr(-np.interp(levels, stored, beta)))]
        below = int((points[:, 1] < -_DECADES).sum())
        sketch.line(points[max(below - 1, 0) :], key)
        keys.append(key.named(f"{key.label} (below the axis)") if below == len(points) else key)
    for point in theirs:
        colour = palette.mechanisms.get(point.mechanism, _ANY).colour
        for key in (Key("", INK, width=2.7), Key("", colour, width=2.2)):
            sketch.marks([(point.water_level_m, _decades(point.probability))], key)
    keys += [Key("given for comparison, in the same colours", INK, "dot")] * bool(theirs)
    for key, level in marks.items():
        sketch.upright(level, key)
    return Panels([sketch], "Water level at the section (m)").drawing([*keys, *marks])


def _panel(levels: Range, title: str) -> Sketch:
    return Sketch(levels, (-_DECADES, 0.2), HALF, 2.0, title, _TICKS, grid=True)


def _decades(probability: Any) -> Any:
    return np.log10(np.maximum(probability, 1e-30))
