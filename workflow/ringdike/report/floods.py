"""What the report says about the gauges."""

import calendar
import math
from collections.abc import Sequence

from ringdike.model.flood import Flood, FloodFit
from ringdike.report.gauge_text import METHODS as METHODS
from ringdike.report.gauge_text import dry_years as dry_years
from ringdike.report.gauge_text import fitted_slope as fitted_slope
from ringdike.report.gauge_text import in_runs as in_runs
from ringdike.report.gauge_text import return_levels as return_levels
from ringdike.results.extension import Extension, extension
from ringdike.results.findings import Ring
from ringdike.results.store import Results, Row
from ringdike.support.shown_units import Units

MONTHS = calendar.month_name
_MOST_FIGURES = 4
_MOST_PAIRS = 6


def shown(results: Results, rings: Sequence[Ring]) -> list[Flood]:
    """The gauges that get a figure: each ring's own, then those of the weakest sections."""
    own = list(dict.fromkeys(ring.result["gauge"] for ring in rings))
    sections = results.table("sections")
    weakest = sections.sort_values("annual_probability", ascending=False, kind="stable").gauge
    names = list(dict.fromkeys([*own, *weakest]))[: max(len(own), _MOST_FIGURES)]
    return [results.floods[name] for name in names]


def in_order(results: Results) -> list[Flood]:
    """All gauges, as they follow each other along the dikes."""
    return [results.floods[name] for name in results.table("sections").gauge.unique()]


def trend_years(ring: Ring) -> dict[int, list[str]]:
    """The gauges with a fitted trend, by the year whose floods they give."""
    found: dict[int, list[str]] = {}
    for flood in ring.floods:
        if flood.fitted_trend:
            found.setdefault(flood.fitted_trend.year, []).append(flood.gauge)
    return found


def rivers(results: Results, ring: Ring) -> list[str]:
    """The gauges of each, if the ring lies between rivers whose floods differ."""
    return list(results.table("ring_rivers", ring=ring.name, case="alone").gauges)


def least_alike(pairs: list[Row]) -> list[Row]:
    """By rank correlation. Those that share too few years to have one come last."""
    return sorted(pairs, key=lambda p: math.inf if math.isnan(p["rho"]) else p["rho"])[:_MOST_PAIRS]


def highest_known(flood: Flood) -> float:
    """The level above which the distribution is an extrapolation."""
    if flood.line:
        return float(flood.line.levels[-1])
    return flood.highest.value


def ranked_fits(flood: Flood) -> list[tuple[str, FloodFit]]:
    """That which is used, then the plausible ones, then the rest."""
    fits, used = flood.fits, flood.distribution
    return sorted(fits.items(), key=lambda pair: (pair[0] != used, not pair[1].plausible))


def plausible_range(results: Results, ring: Ring) -> tuple[float, float] | None:
    """The ring's lowest and highest annual probability, if several families are plausible."""
    table = results.table("ring_families", ring=ring.name)
    own = table.annual_probability[table.plausible]
    return (own.min(), own.max()) if len(own) > 1 else None


def p_value(value: float, sign: str = "") -> str:
    return "≤ 0.001" if value <= 0.001 else f"{sign}{value:.{3 if value < 0.1 else 2}f}"


def bounded(flood: Flood, units: Units) -> dict[str, str]:
    """The years of each bound or range, in runs."""
    years: dict[str, list[int]] = {}
    for peak in (peak for peak in flood.annual_maxima if peak.bound):
        upper = "" if peak.upper is None else f" and {units.value(peak.upper):.2f}"
        words = f"{peak.bound} {units.value(peak.value):.2f}{upper} {units.name('m')}"
        years.setdefault(words, []).append(peak.year)
    return {bound: in_runs(own) for bound, own in years.items()}


def left_out(flood: Flood) -> dict[str, list[str]]:
    """The years by reason. What a reason adds in brackets goes with its year."""
    years: dict[str, list[str]] = {}
    for entry in flood.left_out:
        reason, bracket, detail = entry.reason.partition(" (")
        years.setdefault(reason, []).append(f"{entry.year}{bracket}{detail}")
    return years


def beyond_model(results: Results, ring: Ring) -> Extension:
    return extension(results.table("levels"), ring.sections)


def modelled_sections(results: Results, ring: Ring) -> list[Row]:
    """The weakest first, each with its levels at 10 and 100 years and at the model's end."""
    modelled, curves, rows = results.region.modelled, results.flood_curves, []
    shares = results.table("levels").groupby("section").share_above
    beyond = shares.last() + 1 - shares.first()
    for row in ring.sections.sort_values("beta", kind="stable").itertuples():
        if own := modelled.get(row.section):
            at_gauge = (*map(curves[row.gauge].level_at, (0.1, 0.01)), own.highest)
            rows.append(
                {"section": row.section, "crest_m": row.crest_m, "beyond": beyond[row.section]}
                | {"levels": list(map(own.level_at, at_gauge))}
                | {"status": own.status, "source": own.source}
            )
    return rows


def scale(results: Results, ring: Ring) -> Row:
    """Of the ring's gauge, for the control of the level. It starts at the 100-year flood."""
    low, high = results.table("ring_fragility", ring=ring.name).gauge_level_m.iloc[[0, -1]]
    start = min(max(ring.flood.fit.curve.level_at(0.01), low + 0.01), high - 0.01)
    flood = ring.flood
    return {"gauge": flood.gauge, "datum": flood.datum_m, "low": low, "high": high, "start": start}
