"""One dike from end to end: levels, subsoil, β and grade against chainage."""

from collections import defaultdict
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.model.beta import BETA_RANGE
from ringdike.model.region import Incident
from ringdike.model.sounding import Column
from ringdike.plots.columns import column_boxes
from ringdike.plots.cross_section import layers
from ringdike.plots.drawing import CHAINAGE, WIDE, Drawing, Range
from ringdike.plots.palette import GRADES, INK, MUTED, WATER, Key, Palette
from ringdike.plots.sketch import Panels, Sketch, corners
from ringdike.results import findings
from ringdike.results.findings import Ring
from ringdike.results.store import Results
from ringdike.results.wording import fixed

_LEVELS = {
    "crest_m": Key("crest", INK, width=1.4),
    "design_level_m": Key("design level", WATER, dashes=(4, 2), width=1.2),
    "land_level_m": Key("land", "#8a7968", width=2.2),
}
Panel = tuple[Sketch, list[Key]]


def draw_strip(results: Results, ring: Ring, dike: str, palette: Palette) -> Drawing:
    sections = ring.sections[ring.sections.dike == dike].sort_values("from_m")
    incidents = findings.incidents(results, ring, dike)
    columns = findings.soundings(results, ring, dike)
    reach = np.r_[sections.from_m, sections.to_m, [site.chainage_m for site in incidents]]
    along = reach.min(), max(reach.max(), reach.min() + 1)
    panels = [
        _levels(along, sections, incidents),
        *([_soundings(along, sections, columns)] if columns else ()),
        _subsoil(along, sections, results, palette),
        _betas(along, sections, ring.mechanisms, palette),
        _grades(along, sections),
    ]
    spans = zip(sections.section, sections.from_m, sections.to_m, strict=True)
    drawn = Panels([own for own, _ in panels], CHAINAGE, links={n: ends for n, *ends in spans})
    return drawn.drawing([key for _, keys in panels for key in keys])


def steps(sections: pd.DataFrame, values: pd.Series) -> Array:
    """A line that is level over each section, and broken where sections do not touch."""
    start, end = sections.from_m.to_numpy(), sections.to_m.to_numpy()
    level = values.to_numpy(dtype=float)
    joined = np.where(np.r_[start[1:] - end[:-1] < 0.01, False], level, np.nan)
    return np.c_[np.c_[start, end, end].ravel(), np.c_[level, level, joined].ravel()]


def _around(values: Any, margin: float) -> Range:
    low, high = np.nanmin(values), np.nanmax(values)
    return low - margin * (high - low) - 0.01, high + margin * (high - low) + 0.01


def _levels(along: Range, sections: pd.DataFrame, incidents: list[Incident]) -> Panel:
    known = {column: key for column, key in _LEVELS.items() if sections[column].notna().any()}
    levels = _around(sections[list(known)].to_numpy(float), 0.2)
    sketch, keys = Sketch(along, levels, WIDE, 1.0, "Level (m)"), list(known.values())
    sizes = sections[["from_m", "to_m", "land_level_m", "crest_m"]].to_numpy().tolist()
    sketch.areas([corners(own[:2], own[2:]) for own in sizes], Key("", "#f0eeea", "area"))
    for column, key in known.items():
        sketch.line(steps(sections, sections[column]), key)
    if incidents:
        keys.append(Key("incident", INK, "triangle", width=4))
        top = levels[1] - 0.06 * np.ptp(levels)
        sketch.marks([(site.chainage_m, top) for site in incidents], keys[-1])
    return sketch, keys


def _soundings(along: Range, sections: pd.DataFrame, columns: list[Column]) -> Panel:
    boxes = column_boxes(columns, along[1] - along[0])
    levels = [z for own in boxes.values() for box in own for _, z in box]
    limits = _around([*levels, *sections.land_level_m], 0.05)
    sketch = Sketch(along, limits, WIDE, 1.4, "Soundings (m)")
    for key, own in boxes.items():
        sketch.areas(own, key)
    sketch.line(steps(sections, sections.land_level_m), _LEVELS["land_level_m"])
    return sketch, list(boxes)


def _subsoil(along: Range, sections: pd.DataFrame, results: Results, palette: Palette) -> Panel:
    boxes = defaultdict(list)
    for name, *ends in zip(sections.section, sections.from_m, sections.to_m, strict=True):
        for stratum, *depths in layers(results.section(name)):
            boxes[palette.soils[stratum.soil, stratum.role]].append(corners(ends, depths))
    deepest = max((box[2][1] for own in boxes.values() for box in own), default=1.0)
    panel = partial(Sketch, along, (deepest, 0), WIDE)
    sketch = panel(0.85, "Depth (m)") if boxes else panel(0.25, "", {})
    for key, own in boxes.items():
        sketch.areas(own, key)
    if not boxes:
        sketch.text((np.mean(along), 0.7), "no subsoil given", MUTED)
    return sketch, list(boxes)


def _betas(
    along: Range, sections: pd.DataFrame, mechanisms: pd.DataFrame, palette: Palette
) -> Panel:
    beta = mechanisms.pivot(index="section", columns="mechanism", values="beta")
    beta = beta.reindex(sections.section).dropna(axis="columns", how="all")
    keys = {name: key for name, key in palette.mechanisms.items() if name in beta}
    low, high = np.nanmin(np.r_[0, beta.to_numpy(dtype=float).ravel()]), BETA_RANGE[1]
    ticks = {own: fixed(own, 0) for own in np.arange(high, low - 0.01, -2)} | {high: f"> {high:g}"}
    sketch = Sketch(along, (low - 0.4, high + 0.4), WIDE, 1.4, "Annual β", ticks, grid=True)
    for name, key in keys.items():
        sketch.line(steps(sections, beta[name]), key)
    return sketch, list(keys.values())


def _grades(along: Range, sections: pd.DataFrame) -> Panel:
    sketch, keys = Sketch(along, (0, 1), WIDE, 0.22, "", {0.5: "Grade"}), []
    for grade, rows in sections.groupby("grade"):
        name = f"grade {grade}" if grade in GRADES else grade
        keys.append(Key(name, GRADES.get(grade, "white"), "area"))
        spans = rows[["from_m", "to_m"]].to_numpy().tolist()
        sketch.areas([corners(ends, (0, 1)) for ends in spans], keys[-1])
        for ends in (own for own in spans if np.ptp(own) > np.ptp(along) / 50):
            letter, ink = grade if grade in GRADES else "?", "white" if grade == "C" else INK
            sketch.text((np.mean(ends), 0.5), letter, ink, rise=-3.3)
    if len(sections) <= 200:
        sketch.lines([[(x, 0), (x, 1)] for x in sections.from_m], Key("", MUTED, width=0.3))
    return sketch, keys
