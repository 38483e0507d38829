"""A rating curve: a table of levels and discharges, or an RDB rating of the USGS."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ringdike.arrays import Array
from ringdike.config.gauges import Gauge
from ringdike.errors import InputError, Problem
from ringdike.inputs.gauges.dates import is_date
from ringdike.inputs.gauges.grid import Grid, find_headed
from ringdike.inputs.gauges.headings import is_time, quantity_of
from ringdike.inputs.gauges.numbers import read_numbers
from ringdike.inputs.gauges.source import Source, open_sources
from ringdike.inputs.gauges.units import FOOT, has_strange_unit, unit_in
from ringdike.inputs.tables.columns import identifier
from ringdike.loads.rating import Rating

_USGS = {"indep": "INDEP stage (ft)", "dep": "DEP discharge (ft3/s)"}


def find_rating(source: Source) -> Grid | None:
    def is_header(titles: list[str]) -> bool:
        quantities = {quantity_of(_spelt(title)) for title in titles}
        return quantities >= {"level", "discharge"} and not any(map(is_time, titles))

    if not (grid := find_headed(source, is_header)):
        return None
    titles = [_spelt(title) for title in grid.titles]
    is_dated = any(grid.mostly(i, is_date) for i, t in enumerate(titles) if not quantity_of(t))
    return None if is_dated else replace(grid, titles=titles)


def open_rating(path: Path) -> tuple[Rating, list[Problem]]:
    grids = [grid for source in open_sources(path, Gauge()) if (grid := find_rating(source))]
    if len(grids) != 1:
        message = "it holds several rating curves" if grids else "no rating curve was found"
        raise InputError(
            Problem(path.name, message, "Give one table of level_m and discharge_m3s.")
        )
    return read_rating(grids[0]), grids[0].source.warnings


def read_rating(grid: Grid) -> Rating:
    source = grid.source
    if (kind := source.says(r'RATING .*\bTYPE="+(\w+)')) and kind[1].upper() != "STGQ":
        raise source.error(f"a rating of type {kind[1]}", "Give one of stage against discharge.")
    levels, discharges = _values(grid, "level"), _values(grid, "discharge")
    order = np.lexsort((discharges, levels))
    levels, discharges = levels[order], discharges[order]
    rise, gain = np.diff(levels), np.diff(discharges)
    if (faults := np.flatnonzero((gain < 0) | ((rise == 0) & (gain > 0)))).size:
        row, other = grid.rows[order[faults[0] + 1]], grid.rows[order[faults[0]]]
        message = f"level and discharge do not both rise from row {other} to this one"
        raise source.error(message, "Give the fitted curve, not single gaugings.", row)
    used = np.r_[gain > 0, True]  # of levels whose discharge rounds to the same, the highest
    offsets = _offsets(source, levels)
    if offsets is not None:
        used &= (discharges > 0) & (levels > offsets)
    if used.sum() < 2:
        raise source.error("a rating curve needs at least two points", "Add rows.")
    return Rating(levels[used], discharges[used], None if offsets is None else offsets[used][:-1])


def _spelt(title: str) -> str:
    return _USGS.get(identifier(title), title)


def _values(grid: Grid, quantity: str) -> Array:
    first, *more = (i for i, title in enumerate(grid.titles) if quantity_of(title) == quantity)
    column, source = grid.column(first), grid.source
    if more:
        raise source.error(f"several columns hold a {quantity}", "Keep one.", None, column.title)
    unit = unit_in(column.title)
    if not unit or unit.quantity != quantity or has_strange_unit(column.title):
        remedy = "Head the columns with their units, such as level_m and discharge_m3s."
        raise source.error("its unit is not known", remedy, None, column.title)
    values = read_numbers(column, grid.customary_mark)
    faulty = np.isnan(values) | ((values < 0) & (quantity == "discharge"))
    if faulty.any():
        raise column.error(column.cells[faulty.argmax()], f"this is no {quantity}", "Correct it.")
    return values * unit.factor


def _offsets(source: Source, levels: Array) -> Array | None:
    """That of the segment above each level. A USGS rating changes its offset at breakpoints."""
    if not source.says(r'RATING EXPANSION="*log'):
        return None
    remarks = "\n".join(line for line in source.lines if "//RATING" in line.upper())
    offsets, breaks = (
        FOOT * np.array(re.findall(rf'{key}\d="*(-?[\d.]+(?:E[-+]?\d+)?)', remarks, re.I), float)
        for key in ("OFFSET", "BREAKPOINT")
    )
    if max(len(offsets), 1) != len(breaks) + 1:
        raise source.error("its offsets and breakpoints do not match", "Fetch the rating again.")
    return (offsets if offsets.size else np.zeros(1))[np.searchsorted(breaks, levels + 1e-9)]
