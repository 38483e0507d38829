"""The result tables of a ring."""

from collections.abc import Container, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.arrays import Array, Number
from ringdike.config.keys import Config, System
from ringdike.loads.flood_curve import FloodCurve
from ringdike.model.beta import beta_of
from ringdike.model.curve import NOT_ASSESSED
from ringdike.model.flood import FloodFit
from ringdike.ring import explanation, section_tables
from ringdike.ring.combine import Ring
from ringdike.ring.evidence.applied import NO_EVIDENCE
from ringdike.ring.period import ring_period
from ringdike.ring.planes import ditlevsen, hohenbichler_probability
from ringdike.ring.quadrature import any_of
from ringdike.ring.simulation import simulate


def ring_tables(
    ring: Ring,
    config: Config,
    fits: Mapping[str, FloodFit],
    assumed: Container[tuple[str, str]],
) -> dict[str, pd.DataFrame]:
    """All but the long ones. `fits` are all families of the ring's gauge, and `assumed` holds
    (section, variable) pairs."""
    system = config.system
    years = system.reference_period_years
    shares = explanation.element_shares(ring)
    mechanisms = section_tables.mechanism_table(ring, shares, config.grades)
    sections = section_tables.section_table(ring, mechanisms, years, config.varies_by_flood)
    variables = explanation.variable_table(ring, shares, assumed)
    each = sections.annual_probability.dropna().to_numpy()
    opposed = ring.rivers and any(link.tau < 0 for link in ring.rivers.links)
    bounds = each.max(), max(min(each.sum(), 1.0) if opposed else any_of(each), each.max())
    methods = method_table(ring, bounds, system, config.seed)
    narrow = ditlevsen(ring) if ring.evidence is NO_EVIDENCE else bounds
    damage = methods.annual_probability[0] if ring.damage is ring else ring.damage.annual
    summary = {
        "ring": ring.name,
        "annual_probability": methods.annual_probability[0],
        "beta": methods.beta[0],
        "lower_bound": bounds[0],
        "upper_bound": bounds[1],
        "length_m": sections.length_m.sum(),
        "not_assessed": int((mechanisms.status == NOT_ASSESSED).sum()),
        "method": methods.method[0],
        "gauge": ring.floods.reference,
        "ditlevsen_lower": max(narrow[0], bounds[0]),
        "ditlevsen_upper": min(narrow[1], bounds[1]),
        "likeliest_failure_level_m": explanation.likeliest_failure_level(ring),
        "assumed_share": variables.assumed_share.sum(),
        "reference_period_years": years,
        "period_probability": ring_period(ring, years, config.varies_by_flood),
        **section_tables.damage_columns(damage),
    }
    by_mechanism = _annual_rows(ring, "mechanism", ring.annual_by_mechanism)
    by_mechanism["share"] = by_mechanism.mechanism.map(mechanisms.groupby("mechanism").share.sum())
    first = ring.damage.annual_by_mechanism
    by_mechanism = by_mechanism.assign(
        **section_tables.damage_columns(by_mechanism.mechanism.map(first))
    )
    fragility = _fragility(ring)
    under = {name: _under(ring, fragility.probability, fit.curve) for name, fit in fits.items()}
    families = _annual_rows(ring, "family", under).assign(
        p_value=[fit.p_value for fit in fits.values()],
        plausible=[fit.plausible for fit in fits.values()],
    )
    return {
        "ring": pd.DataFrame([summary]),
        "ring_methods": methods,
        "ring_mechanisms": by_mechanism,
        "ring_kinds": _annual_rows(ring, "kind", _by_kind(ring, methods.annual_probability[0])),
        "ring_families": families,
        "ring_fragility": fragility,
        "variables": variables,
        "tornado": explanation.tornado_table(ring),
        "sections": sections,
        "mechanisms": mechanisms,
        "scenarios": section_tables.scenario_table(ring),
    }


def method_table(
    ring: Ring, bounds: tuple[float, float], system: System, seed: int
) -> pd.DataFrame:
    """The chosen method first, then the checks. The quadrature is always among them. No other
    method can count evidence, so those check the ring without it."""
    if ring.evidence is not NO_EVIDENCE:
        own = _methods(ring, bounds, System(checks=[]), seed)
        checks = _methods(ring.prior, (0.0, 1.0), system, seed)
        checks["method"] += " without evidence"
        return pd.concat([own, checks], ignore_index=True) if len(checks) > 1 else own
    return _methods(ring, bounds, system, seed)


def _methods(ring: Ring, bounds: tuple[float, float], system: System, seed: int) -> pd.DataFrame:
    compute = {
        "quadrature": lambda: (np.clip(ring.annual, *bounds), np.nan),  # against rounding
        "hohenbichler": lambda: (hohenbichler_probability(ring), np.nan),
        "simulation": lambda: simulate(ring, system.samples, seed),
    }
    results = {
        m: compute[m]() for m in dict.fromkeys([system.method, "quadrature", *system.checks])
    }
    table = _annual_rows(ring, "method", {name: p for name, (p, _) in results.items()})
    table["beta_error"] = [error for _, error in results.values()]
    table["beta_difference"] = table.beta - table.beta[0]
    return table


def _by_kind(ring: Ring, whole: float) -> dict[str, float]:
    """The ring if only its dikes, its walls or its sluices could fail."""
    parts = {kind: ring.part(own) for kind, own in ring.layout.groupby("kind", sort=False)}
    if len(parts) == 1:
        return dict.fromkeys(parts, whole)
    return {kind: part.annual if part.stacks else np.nan for kind, part in parts.items()}


def _fragility(ring: Ring) -> pd.DataFrame:
    each = ring.fragility(ring.levels)
    total = any_of(np.array(list(each.values())))
    return pd.DataFrame(
        {"ring": ring.name, "gauge_level_m": ring.levels, "probability": total, **each}
    )


def _under(ring: Ring, fragility: Array, flood: FloodCurve) -> float:
    """With several rivers, only that of the ring's own gauge gets these floods."""
    if year := ring.year:
        each = list(year.weights)
        own = FloodCurve(ring.loads.levels, flood.exceedance_at(ring.loads.levels))
        each[year.rivers.of(ring.floods.reference)] = own.bins()[1]
        return replace(year, weights=each).annual(ring.by_river)
    middles, weights = flood.refined(ring.levels[-1]).bins()
    return float(ndtr(-np.interp(middles, ring.levels, beta_of(fragility))) @ weights)


def _annual_rows(ring: Ring, key: str, annual: Mapping[str, Number]) -> pd.DataFrame:
    return pd.DataFrame(
        {"ring": ring.name, key: name, "annual_probability": value, "beta": beta_of(value)}
        for name, value in annual.items()
    )
