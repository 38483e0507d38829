"""The result tables that have rows per section."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.arrays import Array, Number
from ringdike.config.keys import Grades
from ringdike.model.beta import beta_of
from ringdike.model.curve import NOT_ASSESSED, OTHER_KIND
from ringdike.results.tables import TABLES
from ringdike.ring.basis import basis_of
from ringdike.ring.combine import Element, Ring
from ringdike.ring.danger import danger_level
from ringdike.ring.grades import grade_mechanism, grade_section
from ringdike.ring.period import section_period
from ringdike.ring.quadrature import any_of

_SECTIONS_AT_ONCE = 200
_OF_A_SECTION = "section mechanism status beta design_beta danger_level_m grade share"
"""What the table of sections takes from that of mechanisms."""


def damage_columns(annual: Number) -> dict[str, Number]:
    return {"damage_annual_probability": annual, "damage_beta": beta_of(annual)}


def grading_level(ring: Ring, section: Any) -> float:
    """The section's design level; without one, its 100-year level."""
    if pd.notna(section.design_level_m):
        return section.design_level_m
    return float(ring.relation(section).level_at(ring.floods.curves[section.gauge].level_at(0.01)))


def mechanism_table(ring: Ring, shares: Array, limits: Grades) -> pd.DataFrame:
    elements = {
        element.key: (element, share) for element, share in zip(ring.elements, shares, strict=True)
    }
    damage = damage_elements(ring)

    def rows(section: Any) -> Iterator[dict[str, Any]]:
        level = grading_level(ring, section)
        for name in ring.modes:
            outcome = ring.outcomes[section.section][name]
            if outcome.status == OTHER_KIND:
                continue
            row = {"section": section.section, "mechanism": name, "status": outcome.status}
            if outcome.curve:
                element, share = elements[section.section, name]
                row |= _assessed(ring, element, damage[element.key], level, limits)
                row |= {"share": share, "breach_basis": basis_of(ring, section, name)}
            yield row | {"note": "; ".join(outcome.notes)}

    parts = (pd.DataFrame([row for own in run for row in rows(own)]) for run in runs_of(ring))
    return pd.concat(parts, ignore_index=True)


def runs_of(ring: Ring) -> Iterator[Sequence[Any]]:
    """The rows of its layout, a few at a time, so that those of a table are never all objects."""
    for first in range(0, len(ring.rows), _SECTIONS_AT_ONCE):
        yield ring.rows[first : first + _SECTIONS_AT_ONCE]


def damage_elements(ring: Ring) -> dict[tuple[str, str], Element]:
    """By section and mechanism, failing at first damage."""
    return {own.key: own for own in ring.damage.elements}


def _assessed(
    ring: Ring, element: Element, damage: Element, level: float, limits: Grades
) -> dict[str, Any]:
    stretch, curve, mode = element.stretch, damage.stretch.curve, ring.modes[element.mechanism]
    alone = ndtr(-stretch.interpolate(ring.middles, stretch.breach_beta(stretch.curve.beta)))
    factor, beta = curve.safety_factor_at(level), curve.beta_at(level)
    way_out = curve.exit_at(level)
    return {
        "exit_distance_m": way_out.distance if way_out else np.nan,
        "exit_cover_m": way_out.cover if way_out else np.nan,
        "annual_probability": element.annual,
        "beta": beta_of(element.annual),
        "cross_section_beta": beta_of(alone @ ring.weights),
        "design_safety_factor": factor,
        "design_beta": beta,
        "design_probability": ndtr(-beta),
        "grade": grade_mechanism(element.mechanism, factor, beta, limits),
        "breach_probability": mode.breach_probability * mode.local_probability,
        **damage_columns(damage.annual),
        "danger_level_m": danger_level(curve),
        "factor_level_m": danger_level(curve, with_probability=False),
    }


def section_table(
    ring: Ring, mechanisms: pd.DataFrame, years: int, varying: Collection[str] = ()
) -> pd.DataFrame:
    rows_of, elements_of = defaultdict(list), by_section(ring)
    damaged = by_section(ring.damage)
    for row in mechanisms[_OF_A_SECTION.split()].itertuples():
        rows_of[row.section].append(row)
    rows = []
    for section in ring.rows:
        own, elements = rows_of[section.section], elements_of[section.section]
        assessed = [row for row in own if pd.notna(row.beta)]
        missing = [row.mechanism for row in own if row.status == NOT_ASSESSED]
        annual = period = damage = np.nan
        if elements:
            annual = any_of(np.array([element.given for element in elements])) @ ring.weights
            damage = annual
            if ring.damage is not ring:
                first = np.array([element.given for element in damaged[section.section]])
                damage = any_of(first) @ ring.damage.weights
            period = section_period(ring, elements, years, varying)
        governing = max(elements, key=lambda element: element.annual, default=None)
        dangers = [(r.danger_level_m, r.mechanism) for r in assessed if pd.notna(r.danger_level_m)]
        danger, cause = min(dangers, default=(np.nan, ""))
        rows.append(
            {
                "section": section.section,
                "length_m": section.length_m,
                "annual_probability": annual,
                "beta": beta_of(annual),
                "grade": grade_section([row.grade for row in assessed], not missing),
                "governing_mechanism": governing.mechanism if governing else "",
                "not_assessed": "; ".join(missing),
                "grading_level_m": grading_level(ring, section),
                "share": sum(row.share for row in assessed),
                "period_probability": period,
                "design_beta": min((row.design_beta for row in assessed), default=np.nan),
                "danger_level_m": danger,
                "danger_mechanism": cause,
                **damage_columns(damage),
            }
        )
    return pd.DataFrame(rows).merge(ring.layout.drop(columns="length_m"), on="section")


def scenario_table(ring: Ring) -> pd.DataFrame:
    def rows(element: Element) -> Iterator[tuple[Any, ...]]:
        cases = element.stretch.cases if element.stretch.branches else []
        annual = {b.name: case.probability(ring.middles) @ ring.weights for b, case in cases}
        for own in element.stretch.branches:
            yield *element.key, own.name, own.probability, annual.get(own.name, np.nan)

    elements = (element for own in by_section(ring).values() for element in own)
    return TABLES["scenarios"].of_rows(row for element in elements for row in rows(element))


def by_section(ring: Ring) -> dict[str, list[Element]]:
    found: dict[str, list[Element]] = {name: [] for name in ring.layout.section}
    for element in ring.elements:
        found[element.stretch.section].append(element)
    return found
