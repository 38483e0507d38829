"""Annual maxima of the UK National River Flow Archive: the .AM files of WINFAP."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from ringdike.inputs.gauges.column import Column
from ringdike.inputs.gauges.dates import Dates, month_number, read_dates
from ringdike.inputs.gauges.grid import split
from ringdike.inputs.gauges.numbers import read_numbers
from ringdike.inputs.gauges.readings import Readings, choose_quantity, stated_unit
from ringdike.inputs.gauges.source import Source
from ringdike.inputs.gauges.units import SI

Block = dict[int, str]


def is_nrfa(source: Source) -> bool:
    return bool(source.says(r"^\W*\[AM Values\]"))


def read_nrfa(source: Source) -> Readings:
    blocks = _blocks(source)
    if not (lines := blocks["am values"]):
        raise source.error("[AM Values] is empty", "Check that it is the right file.")
    rows, records = list(lines), [_cells(source, row, line) for row, line in lines.items()]
    titles = ("date", "flow", "stage")
    date, flow, stage = (
        Column(source, t, rows, [r[i] for r in records]) for i, t in enumerate(titles)
    )
    values = {"discharge": read_numbers(flow), "level": read_numbers(stage)}
    values["discharge"][values["discharge"] < 0] = np.nan
    values["level"][values["level"] <= -9] = np.nan
    quantity = choose_quantity(source, {q: int((np.abs(v) > 0).sum()) for q, v in values.items()})
    column = "stage" if quantity == "level" else "flow"
    stated = re.search(r"water year\W+(\w+)", " ".join(blocks["am details"].values()), re.I)
    start = month_number(stated[1]) if stated else 10
    if not 1 <= start <= 12:
        raise source.error("the water year's first month is not known", "Write Water Year,Oct.")
    dates = _by_water_day(read_dates(date), start)
    began = dates.water_years(start) - (start > 1)
    rejected = _rejected_years(source, blocks["am rejected"])
    return Readings(
        source,
        "NRFA",
        column,
        stated_unit(source, SI[quantity], column),
        rows,
        dates,
        values[quantity],
        "date",
        year_start_month=start,
        rejected={
            r: "rejected by the NRFA" for r, y in zip(rows, began, strict=True) if y in rejected
        },
    )


def _blocks(source: Source) -> dict[str, Block]:
    blocks: dict[str, Block] = defaultdict(dict)
    name = ""
    for row, line in enumerate(source.lines, 1):
        if heading := re.match(r"\W*\[(.*)\]", line):
            name = heading[1].lower()
        elif re.search(r"\w", line) and not line.startswith("#"):
            blocks[name][row] = line
    return blocks


def _cells(source: Source, row: int, line: str) -> list[str]:
    cells = [cell.strip() for cell in split(line, next((d for d in "\t;" if d in line), ","))]
    if any(cells[3:]):
        raise source.error("there are more than three cells", "Write date, flow, stage.", row)
    return [*cells, "", ""]


def _rejected_years(source: Source, block: Block) -> set[int]:
    """Pairs of a first and a last water year, each named after the year in which it begins."""
    years: set[int] = set()
    for row, line in block.items():
        ends = list(map(int, re.findall(r"\b\d{4}\b", line)))
        if not ends or (len(ends) > 1 and len(ends) % 2):
            raise source.error("these are no rejected years", "Write them as 1975,1977.", row)
        for first, last in zip(ends[::2], ends[1::2] or ends, strict=True):
            years |= set(range(first, last + 1))
    return years


def _by_water_day(dates: Dates, start: int) -> Dates:
    """The water year begins at 09:00, so a peak on its first day can belong to the year before."""
    years = dates.water_years(start)
    shared = np.array([(years == year).sum() > 1 and year - 1 not in years for year in years])
    early = shared & (dates.month == start) & (dates.day == 1)
    return replace(
        dates,
        year=np.where(early, years - 1, dates.year),
        month=np.where(early, 0, dates.month),
        day=np.where(early, 0, dates.day),
    )
