"""The gauges' records against the sections that they load, and against each other."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from ringdike.config.gauges import Gauge
from ringdike.config.keys import Config
from ringdike.errors import Findings, InputError, Problem
from ringdike.inputs.gauges.plausibility import FEWEST_YEARS
from ringdike.inputs.gauges.record import FrequencyLine, GaugeRecord, read_levels

LEAST_RANK_CORRELATION = 0.7


Records = Mapping[str, GaugeRecord | FrequencyLine]
"""By gauge."""


def read_gauges(config: Config, findings: Findings) -> Records:
    """Those that can be read."""
    records = {}
    for name, gauge in config.gauges.items():
        try:
            records[name] = read_levels(gauge)
        except InputError as error:
            findings.errors += error.problems
        else:
            findings.warnings += records[name].gauging.warnings
    return records


def check_gauges(
    config: Config, given: Records, layout: pd.DataFrame | None, findings: Findings
) -> None:
    records = {name: own for name, own in given.items() if isinstance(own, GaugeRecord)}
    for name, record in given.items():
        if layout is not None:
            own, file = layout[layout["gauge"] == name], config.gauges[name].file
            findings.warnings += datum_warnings(*usual_and_highest(record), own, file.name)
    for a, b in combinations(records, 2):
        first, second = config.gauges[a].file, config.gauges[b].file
        if selection(config.gauges[a]) == selection(config.gauges[b]):
            message = f"the gauges '{a}' and '{b}' both read this file"
            findings.warnings.append(Problem(first.name, message, "Give each its own 'file'."))
        elif layout is not None and share_a_ring(layout, a, b):
            findings.warnings += disagreement(records[a], records[b], first.name, second.name)


def selection(gauge: Gauge) -> tuple[object, ...]:
    """One file may serve several gauges, each with its own part or its own rating curve."""
    return gauge.file, gauge.sheet, gauge.column, gauge.station, gauge.rating, gauge.datum_m


def share_a_ring(layout: pd.DataFrame, a: str, b: str) -> bool:
    return any({a, b} <= set(gauges) for _, gauges in layout.groupby("ring")["gauge"])


def disagreement(a: GaugeRecord, b: GaugeRecord, first: str, second: str) -> list[Problem]:
    """One flood loads a ring at all of its gauges, so their years should rank alike."""
    both = pd.DataFrame({"a": pd.Series(a.values, a.years), "b": pd.Series(b.values, b.years)})
    ranks = both.dropna().rank()
    if len(ranks) < FEWEST_YEARS or (rho := ranks.corr().iloc[0, 1]) >= LEAST_RANK_CORRELATION:
        return []
    message = f"its rank correlation with {first} is only {rho:.2f} over {len(ranks)} shared years"
    remedy = (
        "The gauges of a ring are taken to see the same flood. "
        "If they do not, the ring's probability is too low."
    )
    return [Problem(second, message, remedy)]


def usual_and_highest(record: GaugeRecord | FrequencyLine) -> tuple[float, float]:
    """A line that starts at rare floods says nothing of the usual one."""
    levels = record.gauging.rated(record.values)
    if isinstance(record, GaugeRecord):
        return float(np.median(levels)), float(levels.max())
    return float(np.interp(-0.5, -record.exceedance, levels, left=-np.inf)), float(levels[-1])


def datum_warnings(usual: float, highest: float, layout: pd.DataFrame, file: str) -> list[Problem]:
    """A gauge that reads from its own zero would give a dike that never or always fails."""
    remedy = "Check that the gauge, the design levels and the sections share one datum and unit."
    offset = layout["level_offset_m"]
    doubts = {
        "an ordinary year's flood is above the crest": usual + offset > layout["crest_m"],
        "no recorded flood reaches the land level": highest + offset < layout["land_level_m"],
    }
    return [
        Problem(
            file, f"{doubt} at {at.sum()} section(s), first {layout['section'][at].iloc[0]}", remedy
        )
        for doubt, at in doubts.items()
        if at.any()
    ]
