"""β against the years, as floods rise, the crest settles and the soil ages."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.beta import beta_of
from ringdike.ring.combine import Element, Ring
from ringdike.ring.curve import Curve
from ringdike.ring.quadrature import any_of

Aged = Mapping[tuple[str, str], Mapping[float, Curve]]
"""By section and mechanism, its curve after so many years."""

OVER_THE_CREST = ("overtopping", "overtopping_discharge", "grass_overflow", "breach")
"""To these a lower crest is a higher flood. The slopes and piping take no credit for it."""
COLUMNS = ["ring", "scenario", "section", "year", "annual_probability", "beta"]


def future_table(ring: Ring, future: Mapping[str, Any], aged: Aged) -> pd.DataFrame:
    """The ring has the empty section."""
    rows = []
    years = np.unique(np.linspace(0, future["years"], 21).round())
    for scenario, rates in future["scenarios"].items():
        for passed in years:
            levels = {}
            for name in ring.systems:
                rate = rates["level_rise_m_per_year"]
                rate += rates["settlement_m_per_year"] * bool(
                    set(name.split(" & ")) & set(OVER_THE_CREST)
                )
                levels[name] = ring.middles + rate * passed
            given = [
                e.stretch.probability(
                    levels[e.mechanism], _ageing(e, aged, passed * rates["ageing"])
                )
                for e in ring.elements
            ]
            curves: dict[str, list[Array]] = {"": []}
            for name, system in ring.systems.items():
                own = [p for e, p in zip(ring.elements, given, strict=True) if e.mechanism == name]
                curves[""].append(system.fragility(levels[name], np.array(own)))
            for element, probability in zip(ring.elements, given, strict=True):
                curves.setdefault(element.stretch.section, []).append(probability)
            for section, own in curves.items():
                annual = float(any_of(np.array(own)) @ ring.weights)
                year = future["start_year"] + int(passed)
                rows.append((ring.name, scenario, section, year, annual, beta_of(annual)))
    return pd.DataFrame(rows, columns=COLUMNS)


def _ageing(element: Element, aged: Aged, years: float) -> Array | None:
    """The change in the cross-section's β. After the last year that was computed, it stays."""
    curves = aged.get((element.stretch.section, element.mechanism))
    if not curves or not years:
        return None
    now = element.stretch.curve
    changes = np.array([curve.beta_at(now.levels) - now.beta for curve in curves.values()])
    return np.array([np.interp(years, list(curves), column) for column in changes.T])


def deadline_table(future: pd.DataFrame, standard: float | None) -> pd.DataFrame:
    """The first year in which the ring, or a section on its own, is likelier to fail than the
    standard allows; empty if that is beyond the horizon."""
    rows = []
    for names, own in (
        future.groupby(["ring", "scenario", "section"], sort=False) if standard else ()
    ):
        years = np.arange(own.year.min(), own.year.max() + 1)
        below = years[np.interp(years, own.year, own.beta) < beta_of(standard)]
        rows.append((*names, below[0] if below.size else None))
    table = pd.DataFrame(rows, columns=["ring", "scenario", "section", "year_below_standard"])
    return table.astype({"year_below_standard": "Int64"})
