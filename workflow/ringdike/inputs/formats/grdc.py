"""Daily discharges of the Global Runoff Data Centre, in its older and its present layout."""

import numpy as np

from ringdike.inputs.gauges.dates import read_dates
from ringdike.inputs.gauges.grid import Grid
from ringdike.inputs.gauges.numbers import read_numbers
from ringdike.inputs.gauges.readings import Readings, choose_quantity, stated_unit
from ringdike.inputs.gauges.units import UNITS

_NOT_RECOMMENDED = "99"


def is_grdc(grid: Grid) -> bool:
    has_values = grid.index("original") is not None or grid.index("value") is not None
    return has_values and grid.index("yyyy_mm_dd") == 0 and bool(grid.source.says("GRDC"))


def read_grdc(grid: Grid) -> Readings:
    """A value that the GRDC has corrected takes the place of the original."""
    source = grid.source
    if source.says(r"Data Set Content:.*MONTHLY"):
        raise source.error("monthly means say nothing of floods", "Use the station's daily file.")
    choose_quantity(source, {"discharge": 1})
    places = (grid.index(name) for name in ("value", "original", "calculated"))
    columns = [grid.column(index) for index in places if index is not None]
    first, last = read_numbers(columns[0]), read_numbers(columns[-1])
    values = np.where(np.isnan(last), first, last)
    if (flag := grid.index("flag")) is not None:
        doubted = np.array(grid.column(flag).cells) == _NOT_RECOMMENDED
        if doubted.any():
            message = f"{doubted.sum():,} day(s) that the provider advises against count as gaps"
            source.warn(message, "", grid.rows[doubted.argmax()], grid.titles[flag])
        values[doubted] = np.nan
    title = columns[0].title
    source.warn("these are daily means, which lie below the peaks", "", None, title)
    unit, dates = stated_unit(source, UNITS["m3/s"], title), read_dates(grid.column(0))
    return Readings(source, "GRDC", title, unit, grid.rows, dates, values, grid.titles[0])
