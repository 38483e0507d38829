"""The rows behind the page's explanation of a ring, its methods, scenarios and solvers."""

import math
from collections import defaultdict
from itertools import combinations, groupby

import numpy as np
import pandas as pd

from ringdike.model.beta import beta_of
from ringdike.report.history import CONTRADICTED
from ringdike.results.extension import extension
from ringdike.results.findings import STATUSES, Ring, dry_probability, records
from ringdike.results.store import Results, Row
from ringdike.results.wording import fixed

AT_ODDS = 0.5
"""Above this probability of failure at a level that the ring held, the model is in doubt."""
ALIKE = 0.7
"""Below this rank correlation two gauges see different floods."""
_MOST_SHARES = 8
_MOST_BARS = 12
_LEAST_SWING = 0.005
_FEWEST_YEARS = 10
_RELEVANT_BETA = (-4.0, 7.5)


def largest_shares(table: pd.DataFrame, key: str) -> list[Row]:
    """Largest first; the last row gathers the small ones, so that the shares still sum to 1."""
    table = table.dropna(subset="share").sort_values("share", ascending=False, kind="stable")
    shares = pd.DataFrame({"name": table[key], "share": table.share, "others": 0})
    shares["assumed"] = table.get("assumed_share", 0.0)
    if len(shares) <= _MOST_SHARES:
        return records(shares)
    rest = shares.iloc[_MOST_SHARES - 1 :]
    gathered = {"name": "", "others": len(rest)} | rest[["share", "assumed"]].sum().to_dict()
    return [*records(shares.head(_MOST_SHARES - 1)), gathered]


def tornado(results: Results, ring: Ring) -> list[Row]:
    """The widest bars, as changes of β, with their ends as fractions of a common axis."""
    table = results.table("tornado", ring=ring.name)
    base = results.table("ring_methods", ring=ring.name, method="quadrature").beta.iloc[0]
    table = table.assign(down=table.beta_down - base, up=table.beta_up - base)
    swing = np.maximum(table.down.abs(), table.up.abs())
    table = table[swing >= _LEAST_SWING].assign(swing=(table.up - table.down).abs())
    inputs = results.table("inputs")
    inputs = inputs[inputs.section.isin(ring.sections.section)]
    rows = records(table.sort_values("swing", ascending=False, kind="stable").head(_MOST_BARS))
    for row in rows:
        stated = set(inputs.status[inputs.quantity == row["variable"]])
        row["statuses"] = [status for status in STATUSES if status in stated]
        row["bars"] = {end: span(0.5, 0.5 + row[end] / swing.max() / 2) for end in ("down", "up")}
    return rows


def span(a: float, b: float) -> str:
    """The style of a bar between two fractions of its track."""
    return f"left:{100 * min(a, b):.1f}%;width:{100 * abs(b - a):.1f}%"


def methods(results: Results, ring: Ring) -> Row:
    """Each method and each pair of bounds, with its place on one axis of β."""
    rows = records(results.table("ring_methods", ring=ring.name))
    bounds = [
        {"name": name, "low": ring.result[low], "high": ring.result[high]}
        for name, low, high in (
            ("Ditlevsen's bounds", "ditlevsen_lower", "ditlevsen_upper"),
            ("Elementary bounds", "lower_bound", "upper_bound"),
        )
    ]
    for row in bounds:
        row["betas"] = beta_of(row["low"]), beta_of(row["high"])
    for row in rows:
        error = 2 * row["beta_error"] if math.isfinite(row["beta_error"]) else 0.0
        row["betas"] = row["beta"] + error, row["beta"] - error
    ends = [beta for row in (*rows, *bounds) for beta in row["betas"]]
    weakest, width = min(ends) - 0.03, max(ends) - min(ends) + 0.06
    for row in (*rows, *bounds):
        row["span"] = span(*((beta - weakest) / width for beta in row["betas"]))
    for row in rows:
        row["dot"] = span(*[(row["beta"] - weakest) / width] * 2)
    return {"rows": rows, "bounds": bounds, "by_name": {row["method"]: row for row in rows}}


def solvers(results: Results, section: str) -> list[Row]:
    """Per mechanism, the levels that each method solved, and the largest error that matters."""
    table, found = results.columns("fragility", section), []
    for name in dict.fromkeys(table["mechanism"]):
        own, runs = table["mechanism"] == name, []
        levels = results.units.value(table["water_level_m"][own]).tolist()
        for method, run in groupby(zip(table["method"][own], levels, strict=True), lambda p: p[0]):
            first, *later = (level for _, level in run)
            runs.append((method, " to ".join(fixed(end, 1) for end in (first, *later[-1:]))))
        reach = {m: ", ".join(text for of, text in runs if of == m) for m, _ in runs}
        beta = table["cross_section_beta"]
        errors = table["beta_error"][
            own & (beta >= _RELEVANT_BETA[0]) & (beta <= _RELEVANT_BETA[1])
        ]
        error = np.fmax.reduce(errors, initial=math.nan)
        found.append({"mechanism": name, "levels": len(levels), "reach": reach, "error": error})
    return found


def scenarios(results: Results, section: str) -> list[Row]:
    """Each scenario with its share of that mechanism's annual probability at this section."""
    rows, sums = results.rows("scenarios", section), defaultdict[str, float](float)
    for row in rows:
        row["share"] = row["scenario_probability"] * float(np.nan_to_num(row["annual_probability"]))
        sums[row["mechanism"]] += row["share"]
    return [row | {"share": row["share"] / (sums[row["mechanism"]] or math.inf)} for row in rows]


def options(results: Results, section: str) -> list[Row]:
    """What was tried there, each with the `plans` that have chosen it."""
    built = results.rows("plan_works", section)
    return [
        row | {"plans": [own["plan"] for own in built if own["measure"] == row["measure"]]}
        for row in results.rows("plan_options", section)
    ]


def wind(results: Results, ring: Ring) -> list[Row]:
    """The ring's directions, each with its share of the sections' summed failure by waves."""
    section = results.section(ring.sections.section.iloc[0])
    table, winds = results.table("scenarios"), [s for s in section.scenarios if s.kind == "wind"]
    table = table[table.section.isin(ring.sections.section)]
    table = table[table.scenario.isin([s.name for s in winds])]
    parts = (table.scenario_probability * table.annual_probability).groupby(table.scenario).sum()
    return [
        {"name": s.name, "probability": s.probability, "speed": s.quantities.get("wind_speed_m_s")}
        | {"share": parts.get(s.name, 0.0) / parts.sum() if parts.sum() else math.nan}
        for s in winds
    ]


def subsoils(results: Results, ring: Ring) -> list[Row]:
    """Each stretch with subsoil scenarios, and the sections in it."""
    found: dict[str, Row] = {}
    for section in map(results.section, ring.sections.section):
        if own := [scenario for scenario in section.scenarios if scenario.kind == "subsoil"]:
            stretch = {"stretch": own[0].group, "scenarios": own, "sections": []}
            found.setdefault(own[0].group, stretch)["sections"].append(section.name)
    return list(found.values())


def doubts(results: Results, rings: list[Ring]) -> dict[str, list[str]]:
    """By ring, in a few words, what its own page raises an alert about."""
    hindcast = results.table("hindcast", mechanism="all")
    at_odds = set(hindcast.ring[hindcast.probability > AT_ODDS])
    found = {}
    for ring in rings:
        reasons = {
            "contradicted by its history": ring.result["record_survival_probability"]
            < CONTRADICTED,
            "at odds with experience": ring.name in at_odds
            and not ring.result["prior_annual_probability"] > 0,
            "its gauges disagree": any(pair["rho"] < ALIKE for pair in gauge_pairs(results, ring)),
            "beyond its river model": extension(results.table("levels"), ring.sections).is_notable,
            "part of it needs no flood": dry_probability(results, ring),
        }
        if any(reasons.values()):
            found[ring.name] = [reason for reason, holds in reasons.items() if holds]
    return found


def gauge_pairs(results: Results, ring: Ring) -> list[Row]:
    """How alike the gauges that are taken to see one flood unasked rank their years; NaN if they
    share too few."""
    if not results.table("ring_rivers", ring=ring.name).empty:
        return []
    joined = results.table("dependence", ring=ring.name)
    named = [{a, b} for a, b in zip(joined["first"], joined["second"], strict=True)]
    recorded = [flood for flood in ring.floods if flood.maxima]
    series = {own.gauge: pd.Series({p.year: p.value for p in own.ordinary}) for own in recorded}
    pairs = []
    for a, b in (pair for pair in combinations(series, 2) if set(pair) not in named):
        ranks = pd.DataFrame({"a": series[a], "b": series[b]}).dropna().rank()
        rho = ranks.corr(min_periods=_FEWEST_YEARS).iloc[0, 1]
        pairs.append({"first": a, "second": b, "years": len(ranks), "rho": rho})
    return pairs
