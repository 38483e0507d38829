"""What one cross-section's breach looks like: phases, outflow, linings and sensitivity."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.ground.breach.case import COLLAPSED, DRY, PHASES, STEPS
from ringdike.ground.breach.flow import flow_at, level_at
from ringdike.ground.breach.growth import hydrograph, simulate
from ringdike.ground.breach.lining import critical_levels
from ringdike.loads.flood_curve import RETURN_PERIODS, FloodCurve
from ringdike.mechanisms import applies
from ringdike.mechanisms.base import MissingData
from ringdike.mechanisms.breach import LININGS, MODELS, Breach, lining_inputs
from ringdike.ring.outcomes import mechanism_seed
from ringdike.section import Section
from ringdike.stages.sections import loaded_sections

Stored = Mapping[str, Any]
Floods = Mapping[float, float]
"""The level for each return period."""
Rows = Iterator[tuple[Any, ...]]

SAMPLES = 2048
OWN_LINING = "as_given"
FACTORS = (0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3)
_QUANTILES = (0.05, 0.5, 0.95)
_YEARS = "return_period_years"
_SIZES = ("peak_outflow_m3_s", "volume_m3", "width_m")
COLUMNS = {
    "annual": ["lining", *(p.replace(" ", "_") for p in PHASES), "median_collapse_level_m", "note"],
    "phases": [_YEARS, "water_level_m", "discharge_m3_s", "phase", "probability", "upper_bound"],
    "outflow": [_YEARS, "model", "collapses", "quantile", *_SIZES],
    "hydrographs": [
        *(_YEARS, "model", "time_h", "river_m3_s"),
        *("water_level_m", "outflow_m3_s", "width_m", "sill_level_m"),
    ],
    "sensitivity": [_YEARS, "variable", "factor", "value", "phase", *_SIZES],
}


def annual_phases(breach: Breach, flood: FloodCurve, seed: int) -> tuple[Array, float]:
    """The probability of each phase in a year, and the median level of collapse. Each sample has
    a level at which it enters a phase, so no flood is sampled."""
    cases = breach.cases(breach.samples(SAMPLES, seed))
    eroding, collapsing = (critical_levels(cases, breach.rating, c, STEPS) for c in (False, True))
    levels = cases["crest"], np.minimum(eroding, collapsing), collapsing
    reached = [1.0, *(flood.exceedance_at(level).mean() for level in levels), 0.0]
    return np.abs(np.diff(reached)), float(np.median(collapsing))


def relined(section: Section, lining: str) -> Section:
    names = lining_inputs(lining)
    if missing := [name for name in names if name not in section.quantities]:
        raise MissingData(f"no value for {', '.join(missing)}")
    own = lining_inputs("lining")
    others = dict(zip(own, (section.quantities[name] for name in names), strict=True))
    kept = tuple(pair for pair in section.correlations if not set(own) & set(pair))
    return replace(section, quantities=section.quantities | others, correlations=kept)


def annual_rows(section: Section, options: Stored, flood: FloodCurve, seed: int) -> Rows:
    offered = [own for own in LININGS if set(lining_inputs(own)) & set(section.quantities)]
    for lining in (OWN_LINING, *offered):
        try:
            breach = Breach(section if lining == OWN_LINING else relined(section, lining), options)
        except MissingData as reason:
            yield lining, *[np.nan] * (len(PHASES) + 1), str(reason)
            if lining == OWN_LINING:
                return
        else:
            chances, level = annual_phases(breach, flood, seed)
            yield lining, *chances, level, ""


def phase_rows(breach: Breach, floods: Floods, seed: int) -> Rows:
    """A phase that no sample reached has a 95% bound, unless a certain crest rules it out."""
    cases = breach.cases(breach.samples(SAMPLES, seed))
    for years, level in floods.items():
        phases = simulate(cases, breach.rating, level)["phase"].astype(int)
        for phase, count in enumerate(np.bincount(phases, minlength=len(PHASES))):
            ruled_out = "crest_error_m" not in breach.model.variables and (
                level <= cases["crest"][0] or phase == DRY
            )
            exact = count or ruled_out or not breach.model.dimension
            found = (count / SAMPLES, np.nan) if exact else (np.nan, 1 - 0.05 ** (1 / SAMPLES))
            yield years, level, flow_at(breach.rating, level), PHASES[phase], *found


def outflow_rows(breach: Breach, floods: Floods, seed: int) -> Rows:
    """Among the samples that collapse."""
    x = breach.samples(SAMPLES, seed)
    for years, level in floods.items():
        for model in MODELS:
            found = simulate(breach.cases(x, model), breach.rating, level)
            found = found[found["phase"] == COLLAPSED]
            for share in _QUANTILES if len(found) else ():
                sizes = (np.quantile(found[n], share) for n in ("peak_outflow", "volume", "width"))
                yield years, model, len(found), share, *sizes


def hydrograph_rows(breach: Breach, floods: Floods) -> Rows:
    """At median values."""
    for years, level in floods.items():
        for model in MODELS:
            trace = hydrograph(breach.cases(breach.medians(), model)[0], breach.rating, level)
            for seconds, *state in zip(*trace.values(), strict=True):
                yield years, model, seconds / 3600, *state


def sensitivity_rows(breach: Breach, floods: Floods) -> Rows:
    """One input at a time is multiplied by a factor; the rest keep their medians."""
    x, rating = breach.medians(), breach.rating
    varied = [name for name, value in x.items() if value > 0 and name != "crest_error_m"]
    for years, level in floods.items():
        for name in ("peak_discharge_m3_s", *varied):
            values = np.array(FACTORS) * x.get(name, flow_at(rating, level))
            cases = np.resize(breach.cases({**x, name: values}), len(values))
            levels = level if name in x else np.array([level_at(rating, q) for q in values])
            for factor, value, (phase, *sizes) in zip(
                FACTORS, values, simulate(cases, rating, levels).tolist(), strict=True
            ):
                yield years, name, factor, value, PHASES[int(phase)], *sizes


def section_rows(
    section: Section, options: Stored, flood: FloodCurve, periods: Iterable[float], seed: int
) -> dict[str, Rows]:
    found = {"annual": annual_rows(section, options, flood, seed)}
    try:
        breach = Breach(section, options)
    except MissingData:  # the annual table says what is missing
        return found
    floods = {years: float(flood.level_at(1 / years)) for years in sorted(set(periods))}
    return found | {
        "phases": phase_rows(breach, floods, seed),
        "outflow": outflow_rows(breach, floods, seed),
        "hydrographs": hydrograph_rows(breach, floods),
        "sensitivity": sensitivity_rows(breach, floods),
    }


def breach_tables(
    assessment: Stored, sections: Iterable[Stored], floods: Iterable[Stored], settings: Stored
) -> dict[str, pd.DataFrame]:
    """A section with a given curve has no rows."""
    options, seed = settings["options"], mechanism_seed(settings["seed"], "breach")
    periods = settings["return_periods"] or RETURN_PERIODS
    rows: dict[str, list[tuple[Any, ...]]] = {name: [] for name in COLUMNS}
    for place, section, at_gauge in loaded_sections(assessment, sections, floods):
        if "breach" in section.curves or not applies("breach", section, options):
            continue
        flood = FloodCurve(at_gauge.levels + place["level_offset_m"], at_gauge.exceedance)
        for name, own in section_rows(section, options, flood, periods, seed).items():
            rows[name] += [(section.name, *row) for row in own]
    return {n: pd.DataFrame(rows[n], columns=["section", *COLUMNS[n]]) for n in COLUMNS}
