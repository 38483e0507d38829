"""The result tables that have rows per section."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.arrays import Array, Number
from ringdike.config.keys import Grades
from ringdike.model.beta import beta_of
from ringdike.model.curve import NOT_ASSESSED, OTHER_KIND
from ringdike.ring.basis import basis_of
from ringdike.ring.combine import Element, Ring
from ringdike.ring.danger import danger_level
from ringdike.ring.grades import grade_mechanism, grade_section
from ringdike.ring.long_tables import long_table
from ringdike.ring.period import section_period
from ringdike.ring.quadrature import any_of

_LEAST_INFLUENCE = 0.005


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
    rows, damage = [], _damage_elements(ring)
    for section in ring.rows:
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
            rows.append(row | {"note": "; ".join(outcome.notes)})
    return pd.DataFrame(rows)


def _damage_elements(ring: Ring) -> dict[tuple[str, str], Element]:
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
    rows_of, elements_of = defaultdict(list), _by_section(ring)
    damaged = _by_section(ring.damage)
    for row in mechanisms.itertuples():
        rows_of[row.section].append(row)
    rows = []
    for section in ring.rows:
        own, elements = rows_of[section.section], elements_of[section.section]
        assessed = [row for row in own if pd.notna(row.beta)]
        missing = [row.mechanism for row in own if row.status == NOT_ASSESSED]
        annual = period = damage = np.nan
        if elements:
            annual = any_of(np.array([element.given for element in elements])) @ ring.weights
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


def fragility_table(ring: Ring) -> pd.DataFrame:
    damage = _damage_elements(ring)

    def columns(element: Element) -> dict[str, Any]:
        stretch, curve = element.stretch, element.stretch.curve
        first = damage[stretch.section, element.mechanism].stretch
        return {
            "water_level_m": curve.levels,
            "probability": ndtr(-stretch.whole_beta),
            "cross_section_probability": ndtr(-stretch.breach_beta(curve.beta)),
            "cross_section_beta": stretch.breach_beta(curve.beta),
            "beta_error": curve.error,
            "safety_factor": curve.safety_factor,
            "method": np.array(curve.methods, dtype=object),
            "damage_probability": ndtr(-first.curve.at(curve.levels, first.failure_beta)),
            "damage_cross_section_beta": first.curve.beta_at(curve.levels),
        }

    return _joined(ring, columns)


def section_fragility_table(ring: Ring) -> pd.DataFrame:
    """Any mechanism, each independent of the others given the level."""

    def columns(elements: list[Element]) -> dict[str, Any]:
        stretches = [element.stretch for element in elements]
        levels = np.unique(np.concatenate([stretch.curve.levels for stretch in stretches]))
        each = ndtr(-np.array([own.curve.at(levels, own.whole_beta) for own in stretches]))
        return {"water_level_m": levels, "probability": any_of(each)}

    by_section = _by_section(ring).items()
    return long_table(({"section": name}, columns(own)) for name, own in by_section if own)


def influence_table(ring: Ring) -> pd.DataFrame:
    def columns(element: Element) -> dict[str, Any]:
        curve = element.stretch.curve
        level, variable = np.nonzero(np.abs(curve.alpha) >= _LEAST_INFLUENCE)
        return {
            "water_level_m": curve.levels[level],
            "variable": np.array(curve.variables, dtype=object)[variable],
            "alpha": curve.alpha[level, variable].round(4),
            "design_value": curve.design_values[level, variable],
        }

    return _joined(ring, columns)


def scenario_table(ring: Ring) -> pd.DataFrame:
    def columns(element: Element) -> dict[str, Any]:
        stretch = element.stretch
        annual = {
            b.name: case.probability(ring.middles) @ ring.weights
            for b, case in stretch.cases
            if stretch.branches
        }
        return {
            "scenario": np.array([branch.name for branch in stretch.branches], dtype=object),
            "scenario_probability": [branch.probability for branch in stretch.branches],
            "annual_probability": [annual.get(branch.name, np.nan) for branch in stretch.branches],
        }

    return _joined(ring, columns)


def load_table(ring: Ring) -> pd.DataFrame:
    loads, layout = ring.loads, ring.layout
    at_gauge = {gauge: ring.floods.at_gauge(gauge, loads.levels) for gauge in set(layout.gauge)}
    levels = np.empty((len(layout), len(loads.levels)))
    for own, row in zip(levels, ring.rows, strict=True):
        own[:] = ring.relation(row).level_at(at_gauge[row.gauge])
    columns = {
        "section": pd.Categorical(layout.section).repeat(len(loads.levels)),
        "water_level_m": levels.ravel(),
        "exceedance_probability": np.tile(loads.exceedance, len(layout)),
    }
    return pd.DataFrame(columns, copy=False)


def _by_section(ring: Ring) -> dict[str, list[Element]]:
    found: dict[str, list[Element]] = {name: [] for name in ring.layout.section}
    for element in ring.elements:
        found[element.stretch.section].append(element)
    return found


def _joined(ring: Ring, columns_of: Callable[[Element], Mapping[str, Any]]) -> pd.DataFrame:
    """The columns of each section and mechanism under one another, in the layout's order."""
    return long_table(
        ({"section": section, "mechanism": element.mechanism}, columns_of(element))
        for section, own in _by_section(ring).items()
        for element in own
    )
