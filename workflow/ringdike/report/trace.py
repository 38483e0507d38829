"""From a section's probability back to the cells of the input files."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.errors import InputError, suggest
from ringdike.model.beta import beta_of
from ringdike.report.references import references
from ringdike.results.store import Results, Row

_ORIGIN = ["mean", "sd", "distribution", "unit", "status", "source", "file", "row", "column"]
_ORIGIN += ["typed"]


def trace(results: Results, section: str, mechanism: str | None) -> Row:
    """Of the governing mechanism, unless another is named."""
    if (rows := results.table("sections", section=section)).empty:
        names = results.table("sections").section
        raise InputError(f"There is no section '{section}'. {suggest(section, names)}")
    (own,), mechanisms = _records(rows), results.table("mechanisms", section=section)
    if mechanism and mechanism not in set(mechanisms.mechanism):
        choices = suggest(mechanism, mechanisms.mechanism)
        raise InputError(f"Section {section} has no mechanism '{mechanism}'. {choices}")
    place = {"section": section, "mechanism": mechanism or own["governing_mechanism"] or ""}
    found: Row = {
        "section": own,
        "mechanisms": _records(mechanisms),
        "traced": place["mechanism"],
    }
    if (curve := results.table("fragility", **place)).empty:
        return found | {"curve": [], "design_point": None}
    curve = curve.assign(**_floods(curve, results.table("loads", section=section)))
    if curve.contribution.notna().any():
        at = curve.iloc[curve.contribution.argmax()]
    else:
        at = curve.iloc[(curve.water_level_m - own["grading_level_m"]).abs().argmin()]
    influence = results.table("influence", **place)
    influence = influence[influence.water_level_m == at.water_level_m]
    inputs = results.table("inputs", section=section).rename(columns={"quantity": "variable"})
    inputs = inputs[["variable", "scenario", *_ORIGIN]]
    variables = influence[["variable", "alpha", "design_value"]].merge(inputs, "left", "variable")
    point = {
        "limit_state": _limit_state(results, place["mechanism"]),
        "water_level_m": at.water_level_m,
        "beta": at.cross_section_beta,
        "method": at.method,
        "variables": _records(variables.sort_values("alpha", key=abs, ascending=False)),
        "other_inputs": _records(inputs[~inputs.variable.isin(influence.variable)]),
    }
    return found | {"curve": _records(curve), "design_point": point}


def _limit_state(results: Results, mechanism: str) -> str:
    """Its source and its options, for each mechanism of a cut set."""
    sources, parts = references(results), []
    for name in mechanism.split(" & "):
        block = results.config.mechanisms[name].model_dump(mode="json", exclude_none=True)
        options = [f"{key}: {value}" for key, value in block.items()]
        parts.append(f"{sources[name]} ({', '.join(options)})")
    return " and ".join(parts)


def _floods(curve: pd.DataFrame, loads: pd.DataFrame) -> dict[str, Any]:
    """How often each level is exceeded, and what the floods nearest to it add to the annual
    probability."""
    if loads.empty:
        return {"exceedance_probability": np.nan, "contribution": np.nan}
    levels, steps = curve.water_level_m.to_numpy(), loads.water_level_m.to_numpy()
    middles = np.r_[steps[0], (steps[:-1] + steps[1:]) / 2, steps[-1]]
    weights = -np.diff(np.r_[1, loads.exceedance_probability, 0])
    failing = ndtr(-np.interp(middles, levels, beta_of(curve.probability.to_numpy())))
    nearest = np.searchsorted((levels[:-1] + levels[1:]) / 2, middles)
    return {
        "exceedance_probability": np.interp(levels, steps, loads.exceedance_probability),
        "contribution": np.bincount(nearest, failing * weights, len(levels)),
    }


def _records(table: pd.DataFrame) -> list[Row]:
    """JSON has no NaN and no infinity."""
    finite = table.replace([np.inf, -np.inf], np.nan)
    return finite.astype(object).where(finite.notna(), None).to_dict("records")
