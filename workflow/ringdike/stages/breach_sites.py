"""The breaches to simulate: where, at which levels, and for which sections they stand."""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ringdike.arrays import Array
from ringdike.config.flooding import Flooding
from ringdike.errors import Findings, MissingData
from ringdike.flooding.polder import Basin, Polder
from ringdike.flooding.scenario import Rows, Scenario, falling_wave, shared_sites, simulate
from ringdike.ground.breach.growth import hydrograph
from ringdike.inputs.flooding.cases import growth_of
from ringdike.inputs.flooding.land import read_polder
from ringdike.mechanisms import applies
from ringdike.mechanisms.breach import Breach
from ringdike.model.region import Place
from ringdike.results.store import Results
from ringdike.results.stored import Kind
from ringdike.support.files import file_key

_TRIAL_CELLS = 1500
_LOWEST_DIKE = 2.5
"""For the levels above its crest, a lower dike counts as so high."""


@dataclass(frozen=True)
class Member:
    """A section, with its own `levels` for the floods of its `site`."""

    section: str
    site: str
    difference: float
    levels: tuple[float, ...]


@dataclass(frozen=True)
class Breaches:
    """Of one ring. `floods` holds, by site, the names of its scenarios from the lowest up. `area`
    and `lines` are well-known text."""

    ring: str
    land: str
    cells: int
    area: str
    lines: dict[str, str]
    members: tuple[Member, ...]
    floods: dict[str, tuple[str, ...]]
    warnings: tuple[str, ...]


PLAN = Kind[Breaches]("", Breaches)


def plan_breaches(results: Results) -> tuple[Basin, Breaches, dict[str, Scenario]]:
    """Sections are compared by trial floods on coarse cells, at their lowest and highest level."""
    keys, places, findings = results.config.flooding, results.region.layout, Findings()
    assert keys
    polder = read_polder(keys, results.region, findings)
    land, numbers = _digest(polder.basin), range(len(places))
    scenarios = [list(_scenarios(results, keys, polder, n, land)) for n in numbers]
    shared = [(n, 0.0) for n in numbers]
    if keys.tolerance and len(places) > 1:
        coarse = polder.coarser(math.ceil(math.sqrt(polder.basin.inside.sum() / _TRIAL_CELLS)))
        trials = [_trial(coarse, n, scenarios[n]) for n in numbers]
        kinds = [own.gauge if trials[n].any() else f" {n}" for n, own in enumerate(places)]
        shared = shared_sites(trials, kinds, keys.tolerance)
    members = tuple(
        Member(place.section, places[site].section, off, tuple(own.level for own in mine))
        for place, (site, off), mine in zip(places, shared, scenarios, strict=True)
    )
    floods, named = {}, dict[str, Scenario]()
    for site in sorted({site for site, _ in shared}):
        name = places[site].section
        floods[name] = tuple(f"{file_key(name)}-{share:g}" for share in keys.levels)
        named |= dict(zip(floods[name], scenarios[site], strict=True))
    warnings = list(map(str, findings.warnings))
    if unrated := [own[0].section for own in scenarios if not own[0].supply[0]]:
        warnings.append(
            f"At {len(unrated)} section(s), first {unrated[0]}, no discharges are known, so a "
            "breach takes all the water it can, which suits a sea. For a small river, give its "
            "discharges."
        )
    lines = {place.section: line.wkt for place, line in zip(places, polder.lines, strict=True)}
    area = shapely.to_wkt(polder.area, rounding_precision=-1)
    plan = Breaches(
        places[0].ring, land, polder.bed.size, area, lines, members, floods, tuple(warnings)
    )
    return polder.basin, plan, named


def _digest(basin: Basin) -> str:
    found = hashlib.sha256(repr(basin.frame).encode())
    for own in (basin.bed, basin.sills, basin.manning, basin.rim):
        found.update(np.ascontiguousarray(own).data)
    return found.hexdigest()


def _trial(coarse: Polder, number: int, scenarios: list[Scenario]) -> Array:
    """A section that finds no coarse cell gets no water, and so a site of its own."""
    if not (cells := _cells(coarse, number)):
        return np.zeros((2, coarse.bed.size))
    floods = (simulate(coarse.basin, replace(scenarios[n], cells=cells)) for n in (0, -1))
    return np.array([own.worst.depth.reshape(-1) for own in floods])


def _cells(polder: Polder, number: int) -> tuple[tuple[int, int], ...]:
    return tuple(map(tuple, polder.breach_cells(number).tolist()))


def _rows(table: Array) -> Rows:
    return tuple(map(tuple, table.tolist()))


def _scenarios(
    results: Results, keys: Flooding, polder: Polder, number: int, land: str
) -> Iterator[Scenario]:
    place, cells = polder.places[number], _cells(polder, number)
    crest, bottom, overflow = place.crest_m, place.land_level_m, _overflow_model(results, place)
    for share in keys.levels:
        over = max(share - 1, 0) * max(crest - bottom, _LOWEST_DIKE)
        level = round(bottom + min(share, 1) * (crest - bottom) + over, 6)
        at_gauge = place.relation.gauge_at(level)
        rim = tuple(
            float(
                max(own.crest_m, own.relation.level_at(at_gauge))
                if own.gauge == place.gauge
                else own.crest_m
            )
            for own in polder.places
        )
        river, growth = (
            falling_wave(level, bottom, keys.peak_h, keys.fall_h),
            growth_of(keys.breach),
        )
        found = Scenario(
            *(place.section, level, land, cells, crest, bottom, river, tuple(growth), rim),
            is_open=keys.edges == "open",
            supply=_supply(results, place, level),
        )
        yield _by_overflow(found, overflow) if overflow else found


def _supply(results: Results, place: Place, peak: float) -> Rows:
    """The river's discharge at the levels from the land up to the peak."""
    levels = np.linspace(place.land_level_m, peak, 21)
    if given := results.section(place.section).discharges:
        return _rows(np.array([levels, np.interp(levels, *np.array(given).T)]))
    if rating := results.region.ratings.get(place.gauge) or results.floods[place.gauge].rating:
        flows = np.maximum(rating.discharge_at(place.relation.gauge_at(levels)), 0)
        return _rows(np.array([levels, flows]))
    return (), ()


def _overflow_model(results: Results, place: Place) -> Breach | None:
    options, section = results.config.mechanisms.get("breach"), results.section(place.section)
    if options is None or not applies("breach", section, options.for_curve()):
        return None
    try:
        return Breach(section, options.for_curve())
    except MissingData:
        return None


def _by_overflow(scenario: Scenario, model: Breach) -> Scenario:
    """If this flood cuts through the crest at median values, the breach has that model's shape and
    the river its levels, from the first overflow on."""
    trace = hydrograph(model.cases(model.medians())[0], model.rating, scenario.level)
    if not (trace["sill"] < scenario.crest).any():
        return scenario
    seconds = trace["seconds"] - trace["seconds"][0]
    eroded = seconds <= seconds[np.argmax(trace["width"] - trace["sill"])]
    shape = np.array([seconds, trace["sill"], trace["width"]])[:, eroded]
    return replace(scenario, river=_rows(np.array([seconds, trace["level"]])), shape=_rows(shape))
