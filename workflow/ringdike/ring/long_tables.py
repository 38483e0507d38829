"""The result tables that have many rows for each section. Those of a long ring would fill the
memory, so each comes in parts of a few sections."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.arrays import Array
from ringdike.ring.combine import Element, Ring
from ringdike.ring.quadrature import any_of
from ringdike.ring.section_tables import by_section, damage_elements, runs_of

_LEAST_INFLUENCE = 0.005
_Columns = dict[str, Array]


def long_tables(ring: Ring) -> dict[str, Iterator[pd.DataFrame]]:
    """A part is computed when it is asked for."""
    elements, damage = by_section(ring), damage_elements(ring)

    def of_elements(columns_of: Callable[[Element], _Columns]) -> Iterator[pd.DataFrame]:
        for run in runs_of(ring):
            if own := [element for row in run for element in elements[row.section]]:
                sections, mechanisms = zip(*(element.key for element in own), strict=True)
                yield _joined(list(map(columns_of, own)), section=sections, mechanism=mechanisms)

    def of_sections() -> Iterator[pd.DataFrame]:
        for run in runs_of(ring):
            if names := [row.section for row in run if elements[row.section]]:
                yield _joined([_any_mechanism(elements[name]) for name in names], section=names)

    return {
        "fragility": of_elements(partial(_fragility, damage)),
        "section_fragility": of_sections(),
        "influence": of_elements(_influence),
        "loads": _loads(ring),
    }


def _fragility(damage: Mapping[tuple[str, str], Element], element: Element) -> _Columns:
    stretch, curve, first = element.stretch, element.stretch.curve, damage[element.key].stretch
    beta = stretch.breach_beta(curve.beta)
    return {
        "water_level_m": curve.levels,
        "probability": ndtr(-stretch.whole_beta),
        "cross_section_probability": ndtr(-beta),
        "cross_section_beta": beta,
        "beta_error": curve.error,
        "safety_factor": curve.safety_factor,
        "method": np.array(curve.methods, dtype=object),
        "damage_probability": ndtr(-first.curve.at(curve.levels, first.failure_beta)),
        "damage_cross_section_beta": first.curve.beta_at(curve.levels),
    }


def _any_mechanism(elements: Sequence[Element]) -> _Columns:
    """Each is independent of the others, given the level."""
    stretches = [element.stretch for element in elements]
    levels = np.unique(np.concatenate([stretch.curve.levels for stretch in stretches]))
    each = ndtr(-np.array([own.curve.at(levels, own.whole_beta) for own in stretches]))
    return {"water_level_m": levels, "probability": any_of(each)}


def _influence(element: Element) -> _Columns:
    curve = element.stretch.curve
    level, variable = np.nonzero(np.abs(alpha := curve.alpha) >= _LEAST_INFLUENCE)
    return {
        "water_level_m": curve.levels[level],
        "variable": np.array(curve.variables, dtype=object)[variable],
        "alpha": alpha[level, variable].round(4),
        "design_value": curve.design_values[level, variable],
    }


def _loads(ring: Ring) -> Iterator[pd.DataFrame]:
    loads = ring.loads
    at_gauge = {name: ring.floods.at_gauge(name, loads.levels) for name in set(ring.layout.gauge)}

    def columns(row: Any) -> _Columns:
        levels = ring.relation(row).level_at(at_gauge[row.gauge])
        return {"water_level_m": levels, "exceedance_probability": loads.exceedance}

    for run in runs_of(ring):
        yield _joined(list(map(columns, run)), section=[row.section for row in run])


def _joined(parts: Sequence[_Columns], **names: Sequence[str]) -> pd.DataFrame:
    """Under one another. Each of the `names` has a value for each part."""
    sizes = [len(part["water_level_m"]) for part in parts]
    labels = {key: pd.Categorical(own).repeat(sizes) for key, own in names.items()}
    columns = {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
    return pd.DataFrame({**labels, **columns}, copy=False)
