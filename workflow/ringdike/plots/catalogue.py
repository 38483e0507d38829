"""The report's figures by name, for the page and for a program."""

import inspect
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import Any

from ringdike.errors import InputError, suggest
from ringdike.plots.drawing import Drawing
from ringdike.plots.palette import Palette
from ringdike.results import findings
from ringdike.results.store import Results
from ringdike.support.shown_units import Units

FIGURES = {
    **{"plan": "plan", "region": "plan", "strip": "strip"},
    **dict.fromkeys(("record", "return_levels", "given_line"), "flood"),
    **{"flood_pairs": "dependence", "river_levels": "river"},
    **dict.fromkeys(("ring_fragility", "section_fragility"), "fragility"),
    **{"cross_section": "cross_section", "fn_curve": "decisions"},
    **dict.fromkeys(("flood_probability", "individual_risk", "inundation"), "flooding"),
    **{"spending": "decisions", "future": "decisions"},
    **{"piezometer": "piezometers", "ageing": "ageing"},
    **dict.fromkeys(("breach_hydrograph", "breach_linings", "breach_sensitivity"), "breach"),
}
"""The module of each. It has a function `draw_<name>`, whose parameters say what it is a figure of,
and is loaded only when that is asked for."""
_TABLE_BEHIND = {
    **dict.fromkeys(("plan", "region", "strip", "ring_fragility"), "loads"),
    **{"section_fragility": "fragility", "spending": "plans", "breach_linings": "breach_annual"},
    "flood_pairs": "dependence",
    **dict.fromkeys(("flood_probability", "individual_risk", "inundation"), "inundations"),
    **{"breach_hydrograph": "breach_hydrographs", "river_levels": "levels"},
    "piezometer": "piezometers",
    **{name: name for name in ("fn_curve", "future", "ageing", "breach_sensitivity")},
}


def _function(name: str) -> Callable[..., Drawing | None]:
    return getattr(import_module(f"ringdike.plots.{FIGURES[name]}"), f"draw_{name}")


def figures_in(units: Units) -> dict[str, Callable[..., Drawing | None]]:
    def drawn(name: str, *subjects: Any) -> Drawing | None:
        return (found := _function(name)(*subjects)) and found.in_units(units)

    return {name: partial(drawn, name) for name in FIGURES}


def available(results: Results) -> list[str]:
    """The figures that these results have the numbers for."""
    floods, drawn = results.floods.values(), results.region.alignment is not None
    has = {"plan": drawn, "region": drawn, "given_line": any(own.line for own in floods)}
    has |= dict.fromkeys(("record", "return_levels"), any(not own.line for own in floods))
    filled = {name: not results.table(table).empty for name, table in _TABLE_BEHIND.items()}
    return [name for name in FIGURES if has.get(name, True) and filled.get(name, True)]


def draw(results: Results, name: str, chosen: dict[str, Any]) -> Drawing:
    """`chosen` may hold a ring, section, dike, gauge, piezometer and years."""
    _one_of(name, available(results), "figure")
    subjects = _subjects(results, name, chosen)
    needed = inspect.signature(_function(name)).parameters
    if (found := figures_in(results.units)[name](*(subjects[key]() for key in needed))) is None:
        raise InputError(f"These results have nothing to show in the figure '{name}'.")
    return found


def _subjects(results: Results, name: str, chosen: dict[str, Any]) -> dict[str, Callable[[], Any]]:
    """What is not chosen follows from the weakest section that fits the rest."""
    sections = results.table("sections").sort_values(["beta", "design_beta"], kind="stable")
    for column in ("ring", "dike", "gauge", "section"):
        if column in chosen:
            sections = sections[
                sections[column] == _one_of(chosen[column], sections[column], column)
            ]
    row, rings = findings.records(sections.head(1))[0], findings.rings(results)

    def flood_of_its_kind() -> Any:
        floods = (results.floods[gauge] for gauge in sections.gauge)
        for own in (own for own in floods if bool(own.line) == (name == "given_line")):
            return own
        raise InputError(f"The gauge '{row['gauge']}' has no figure '{name}'.")

    def pair() -> Any:
        for own in findings.records(results.table("dependence")):
            if chosen.get("ring", own["ring"]) == own["ring"] and (
                chosen.get("gauge", own["first"]) in (own["first"], own["second"])
            ):
                return own
        raise InputError(f"No entry of 'dependence' joins the gauge '{row['gauge']}'.")

    def years() -> float:
        periods = results.table(_TABLE_BEHIND[name], section=row["section"]).return_period_years
        if (wanted := chosen.get("years", periods.max())) not in set(periods):
            known = ", ".join(f"{own:g}" for own in periods.unique())
            raise InputError(f"Section {row['section']} has this figure for the years: {known}.")
        return wanted

    def piezometer() -> str:
        names = results.table("piezometers").piezometer
        return _one_of(chosen.get("piezometer", names.iloc[0]), names, "piezometer")

    return {
        "results": lambda: results,
        "palette": lambda: Palette.of(results),
        "ranked": lambda: sorted(rings, key=lambda ring: ring.result["beta"]),
        "ring": lambda: next(ring for ring in rings if ring.name == row["ring"]),
        "row": lambda: row,
        "section": lambda: row["section"],
        "dike": lambda: row["dike"],
        "flood": flood_of_its_kind,
        "pair": pair,
        "years": years,
        "piezometer": piezometer,
    }


def _one_of(name: str, known: Iterable[str], noun: str) -> str:
    if name not in (names := set(known)):
        raise InputError(f"These results have no {noun} {name!r}. {suggest(str(name), names)}")
    return name
