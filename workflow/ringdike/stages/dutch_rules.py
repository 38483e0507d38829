"""The Dutch semi-probabilistic result of each section, beside the full analysis."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from ringdike.beta import beta_of
from ringdike.mechanisms import dutch_rules
from ringdike.mechanisms.base import MissingData, NotApplicable
from ringdike.ring.length_effect import dutch_probability
from ringdike.section import Section
from ringdike.stages.sections import loaded_sections

Stored = Mapping[str, Any]

COLUMNS = [
    *("section", "mechanism", "basis", "water_level_m", "safety_factor", "cross_section_beta"),
    *("length_factor", "beta", "full_cross_section_beta", "full_beta"),
]


def apply_rules(
    assessment: Stored,
    sections: Iterable[Stored],
    floods: Iterable[Stored],
    full: pd.DataFrame,
    settings: Stored,
) -> pd.DataFrame:
    """`full` is the table of mechanisms, as text."""
    ours = {(row.section, row.mechanism): row for row in full.itertuples() if row.beta}
    standard, rows = settings["dutch_rules"]["standard"], []
    for place, section, flood in loaded_sections(assessment, sections, floods):
        level = float(flood.level_at(standard)) + place["level_offset_m"]
        for name, options in settings["mechanisms"].items():
            row = ours.get((section.name, name))
            if name in section.curves and row:
                found = "given curve", np.nan, float(row.cross_section_beta)
            elif name in dutch_rules.LENGTH_RULES and (
                rule := _rule(section, name, options, level, standard)
            ):
                found = "rule", *rule
            else:
                continue
            further = _further(section, name, options, place["length_m"])
            whole = beta_of(dutch_probability(np.array(found[2]), further))
            beside = (float(row.cross_section_beta), float(row.beta)) if row else (np.nan, np.nan)
            rows.append(
                (section.name, name, found[0], level, *found[1:], 1 + further, whole, *beside)
            )
    return pd.DataFrame(rows, columns=COLUMNS)


def _rule(
    section: Section, name: str, options: Stored, level: float, standard: float
) -> tuple[float, float] | None:
    """The lowest factor, and β over all subsoil scenarios. None if the inputs do not suffice."""
    cases = [(s.probability, section.given(s)) for s in section.scenarios if s.kind == "subsoil"]
    factors, probability = [], 0.0
    for chance, case in cases or [(1.0, section)]:
        try:
            if name == "piping":
                factor, beta = dutch_rules.piping(case, level, -float(ndtri(standard)))
            else:
                factor, beta = dutch_rules.inner_slope(case, level, options)
        except NotApplicable:
            continue
        except MissingData:
            return None
        factors.append(factor)
        probability += chance * ndtr(-beta)
    beta = min(float(beta_of(probability)), dutch_rules.HIGHEST_BETA)
    return (min(factors), beta) if factors else None


def _further(section: Section, name: str, options: Stored, length: float) -> float:
    """a·L/b"""
    if name in section.curves and section.curves[name].whole_section:
        return 0.0
    rule = options.get("length_effect")
    a, b = (rule["a"], rule["b_m"]) if rule else dutch_rules.LENGTH_RULES.get(name, (0.0, 1.0))
    return a * length / b
