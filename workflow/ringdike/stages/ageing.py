"""Each section again after so many years of dry–wet cycles."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.beta import beta_of
from ringdike.loads.flood_curve import FloodCurve
from ringdike.mechanisms.ageing import CYCLES
from ringdike.ring.curve import Curve
from ringdike.ring.danger import danger_level
from ringdike.ring.outcomes import assess_section
from ringdike.section import Quantity, Section

Stored = Mapping[str, Any]

AGEING = ("inner_slope", "outer_slope", "exit_gradient")
COLUMNS = [
    *("section", "mechanism", "years", "danger_level_m", "factor_level_m"),
    *("design_safety_factor", "design_beta", "cross_section_beta"),
]


def age_section(section: Section, mechanisms: Stored, ageing: Stored, seed: int) -> list[Stored]:
    """The years count from the assessment, when the soil has had `dry_wet_cycles` already."""
    now = section.quantities.get(CYCLES, Quantity(0.0)).mean
    own = {name: options for name, options in mechanisms.items() if name in AGEING}
    found: list[Stored] = []
    for years in sorted({0, *ageing["years"]}):
        cycles = {CYCLES: Quantity(now + years * ageing["cycles_per_year"])}
        outcomes = assess_section(
            replace(section, quantities=section.quantities | cycles), own, seed
        )
        for name, outcome in outcomes.items():
            curve = outcome.curve and replace(outcome.curve, details=[]).to_dict()
            found.append(
                {"mechanism": name, "years": years, "curve": curve, "notes": outcome.notes}
            )
    return found


def ageing_table(
    aged: Iterable[Stored], sections: pd.DataFrame, loads: pd.DataFrame
) -> pd.DataFrame:
    """`sections` and `loads` are the result tables, as text."""
    by_section = {stored["section"]: stored["curves"] for stored in aged}
    floods = {
        name: FloodCurve(*own[["water_level_m", "exceedance_probability"]].to_numpy(float).T).bins()
        for name, own in loads.groupby("section")
    }
    rows = []
    for name, level in zip(sections.section, sections.grading_level_m.astype(float), strict=True):
        for stored in sorted(by_section[name], key=lambda stored: stored["mechanism"]):
            row = [name, stored["mechanism"], stored["years"]]
            if not stored["curve"]:
                rows.append([*row, *[np.nan] * 5, "; ".join(stored["notes"])])
                continue
            curve, annual = Curve.from_dict(stored["curve"]), np.nan
            if name in floods:
                annual = beta_of(ndtr(-curve.beta_at(floods[name][0])) @ floods[name][1])
            row += [danger_level(curve), danger_level(curve, with_probability=False)]
            rows.append([*row, curve.safety_factor_at(level), curve.beta_at(level), annual, ""])
    return pd.DataFrame(rows, columns=[*COLUMNS, "note"])
