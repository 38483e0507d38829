"""Each section in the flood of each return period."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.mechanisms.base import random_model
from ringdike.mechanisms.scour import scour_depth
from ringdike.ring.curve import BOIL
from ringdike.ring.stored import outcomes_of
from ringdike.section import Section
from ringdike.stages.sections import loaded_sections

Stored = Mapping[str, Any]

_SCOUR = ("scour_factor", "bed_grain_size_mm")
COLUMNS = [
    *("section", "return_period_years", "water_level_m", "mean_scour_m", "mechanism"),
    *("safety_factor", "cross_section_beta", "cross_section_probability"),
]


def mean_scour(section: Section, level: float) -> float:
    """By Gauss–Hermite quadrature. NaN at a section without scour."""
    if not (section.discharges and set(_SCOUR) <= set(section.quantities)):
        return np.nan
    model = random_model({name: section.quantities[name] for name in _SCOUR}, section.correlations)
    nodes, weights = np.polynomial.hermite_e.hermegauss(24)
    u = np.stack(np.meshgrid(nodes, nodes), axis=-1).reshape(-1, 2)[:, : model.dimension]
    depth = scour_depth(section, model.values(u), np.full(len(u), level))
    return float(np.average(depth, weights=np.outer(weights, weights).ravel()))


def return_period_table(
    assessment: Stored,
    sections: Iterable[Stored],
    floods: Iterable[Stored],
    curves: Iterable[Stored],
    periods: list[float],
) -> pd.DataFrame:
    outcomes = outcomes_of(curves)
    rows = []
    for place, section, flood in loaded_sections(assessment, sections, floods):
        own = {name: outcome.curve for name, outcome in outcomes[section.name].items()}
        for years in sorted(set(periods)):
            level = float(flood.level_at(1 / years)) + place["level_offset_m"]
            row = section.name, years, level, mean_scour(section, level)
            for name, curve in own.items():
                if curve and name != BOIL:
                    beta = curve.beta_at(level)
                    rows.append((*row, name, curve.safety_factor_at(level), beta, ndtr(-beta)))
    return pd.DataFrame(rows, columns=COLUMNS)
