"""How much of the change in a ring's β comes from each group of inputs.

The new assessment is turned into the old one a group at a time, and the ring is computed after each
step. The parts therefore add up. Where two groups interact, the earlier step gets the joint effect.
"""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ringdike.beta import beta_of
from ringdike.ring.modes import failure_modes
from ringdike.ring.outcomes import assess_section
from ringdike.ring.stored import rings_of
from ringdike.section import Section

Stored = Mapping[str, Any]

GROUPS = ("gauge record", "settings", "soils", "other parameters", "geometry")
_GEOMETRY = (
    *("foreland_m", "hinterland_m", "crest_error_m", "seepage_length_m", "exit_"),
    *("berm_", "cutoff_", "core_", "drain_", "well_", "toe_wall_"),
)
_SETTINGS = ("mechanisms", "fault_tree", "seed")


def group_of(quantity: str) -> str:
    if quantity in ("crest_m", "land_level_m", "profile") or quantity.startswith(_GEOMETRY):
        return "geometry"
    if quantity == "design_level_m":
        return "gauge record"
    of_soil = "." in quantity or quantity.startswith(("correlation of", "scenario_", "dry_wet"))
    return "soils" if of_soil and not quantity.endswith("_curve") else "other parameters"


@dataclass(frozen=True)
class State:
    """All that decides one ring's probability."""

    layout: list[Stored]
    sections: Mapping[str, Section]
    floods: Mapping[str, Stored]
    settings: Stored

    def jobs(self) -> Iterator[tuple[str, str, Section, str, Stored]]:
        """For each section and mechanism: the section's name, a key, and what to compute."""
        modes = failure_modes(self.settings["mechanisms"], self.settings["fault_tree"])
        for name, section in self.sections.items():
            content = json.dumps(replace(section, name="").to_dict(), sort_keys=True)
            for mechanism, mode in modes.items():
                options = {k: v for k, v in mode.options.items() if k != "folder"}
                key = json.dumps(
                    [content, mechanism, options, self.settings["seed"]], sort_keys=True
                )
                yield name, key, section, mechanism, mode.options


class Curves:
    """Outcomes by what they were computed from, so that nothing is computed twice."""

    def __init__(self, progress: Callable[[str], None]) -> None:
        self.known: dict[str, Stored] = {}
        self.progress = progress

    def add(self, state: State, stored: Callable[[str], Stored]) -> None:
        outcomes = {name: stored(name) for name in state.sections}
        self.known |= {
            key: outcomes[name][mechanism] for name, key, _, mechanism, _ in state.jobs()
        }

    def beta(self, state: State) -> float:
        jobs, seed = list(state.jobs()), state.settings["seed"]
        missing = {key: (*job, seed) for _, key, *job in jobs if key not in self.known}
        if missing:
            self.progress(f"Computing {len(missing)} curves")
            with ProcessPoolExecutor(min(os.cpu_count() or 1, len(missing))) as pool:
                self.known |= zip(
                    missing, pool.map(_outcome, *zip(*missing.values(), strict=True)), strict=True
                )
        curves: dict[str, dict[str, Stored]] = {name: {} for name in state.sections}
        for name, key, _, mechanism, _ in jobs:
            curves[name][mechanism] = self.known[key]
        stored = [{"section": name, "mechanisms": own} for name, own in curves.items()]
        (ring,) = rings_of({"layout": state.layout}, state.floods.values(), stored, state.settings)
        return float(beta_of(ring.annual)) if ring.stacks else 10.0


def _outcome(section: Section, name: str, options: Stored, seed: int) -> Stored:
    return assess_section(section, {name: options}, seed, boil=False)[name].to_dict()


def steps_back(new: State, old: State, matched: Mapping[str, str]) -> Iterator[State]:
    """The state after each of `GROUPS`; the last is the old one."""
    was = {row["section"]: row for row in old.layout}
    layout = [
        {**row, **{key: was[matched[row["section"]]][key] for key in ("gauge", "level_offset_m")}}
        if row["section"] in matched
        else row
        for row in new.layout
    ]
    floods = {name: _with_family(flood, new.floods.get(name)) for name, flood in old.floods.items()}
    yield (state := replace(new, layout=layout, floods={**new.floods, **floods}))
    settings = {**new.settings, **{key: old.settings[key] for key in _SETTINGS}}
    yield (state := replace(state, settings=settings, floods={**new.floods, **old.floods}))
    for group in ("soils", "other parameters"):
        sections = {
            name: _with_group(section, old.sections[matched[name]], group)
            if name in matched
            else section
            for name, section in state.sections.items()
        }
        yield (state := replace(state, sections=sections))
    yield replace(old, floods=state.floods, settings=settings)


def _with_family(flood: Stored, later: Stored | None) -> Stored:
    """The old record under the new choice of distribution, which is a setting."""
    family = later["distribution"] if later else None
    return {**flood, "distribution": family} if family in flood["fits"] else flood


def _with_group(section: Section, old: Section, group: str) -> Section:
    quantities = {name: q for name, q in section.quantities.items() if group_of(name) != group}
    quantities |= {name: q for name, q in old.quantities.items() if group_of(name) == group}
    soils = group == "soils"
    subsoil, wind = (old, section) if soils else (section, old)
    scenarios = [s for s in subsoil.scenarios if s.kind == "subsoil"]
    scenarios += [s for s in wind.scenarios if s.kind == "wind"]
    fields = (
        ("strata", "body_soil", "saturated_body_soil", "correlations")
        if soils
        else ("curves", "discharges")
    )
    taken = {name: getattr(old, name) for name in fields}
    return replace(section, quantities=quantities, scenarios=tuple(scenarios), **taken)


def _same(a: State, b: State) -> bool:
    def essence(state: State) -> tuple[Any, ...]:
        keys = ["dike", "from_m", "to_m", "level_offset_m"]
        floods = [state.floods[row["gauge"]] for row in state.layout]
        modes = failure_modes(state.settings["mechanisms"], state.settings["fault_tree"])
        return (
            pd.DataFrame(state.layout)[keys].values.tolist(),
            [
                [own["fits"][own["distribution"]][k] for k in ("levels", "exceedance")]
                for own in floods
            ],
            [key for _, key, *_ in state.jobs()],
            [(mode.breach_probability, mode.per_metre) for mode in modes.values()],
        )

    return essence(a) == essence(b)


def attribute(
    new: State, old: State, matched: Mapping[str, str], curves: Curves
) -> tuple[float, dict[str, float]]:
    """The new β by today's software, and each group's part of the new β minus the old."""
    first = beta = curves.beta(new)
    parts, before = {}, new
    for group, state in zip(GROUPS, steps_back(new, old, matched), strict=True):
        after = beta if _same(state, before) else curves.beta(state)
        parts[group], beta, before = beta - after, after, state
    return first, parts
