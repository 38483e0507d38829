"""Daily and instantaneous values of the USGS, whose headings are codes such as 1234_00060_00003."""

import re
from dataclasses import replace

from ringdike.inputs.gauges.dated_table import read_dated_table
from ringdike.inputs.gauges.grid import Grid
from ringdike.inputs.gauges.readings import Readings

_PARAMETERS = {"00060": "discharge_cfs", "00061": "discharge_cfs", "00065": "stage_ft"}
_CODED = re.compile(r"\w*?_(\d{5})(?:_\d{5})?")


def is_usgs_series(grid: Grid) -> bool:
    return grid.index("site_no") is not None and any(map(_CODED.fullmatch, grid.titles))


def read_usgs_series(grid: Grid) -> Readings:
    def spelt(title: str) -> str:
        if (coded := _CODED.fullmatch(title)) and coded[1] in _PARAMETERS:
            return f"{title} {_PARAMETERS[coded[1]]}"
        return f"{title} code" if coded else title

    titles, source = [spelt(title) for title in grid.titles], grid.source
    if source.settings.column in grid.titles:
        place = grid.titles.index(source.settings.column) + 1
        source = replace(source, settings=source.settings.model_copy(update={"column": str(place)}))
    readings = read_dated_table(replace(grid, source=source, titles=titles))
    return replace(readings, format="USGS series", year_start_month=10)
