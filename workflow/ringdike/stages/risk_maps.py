"""The floods of all sites, weighted by how likely each breach is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ringdike.arrays import Array
from ringdike.decisions.risk import Risk
from ringdike.flooding.annual import Chances, expected_worst
from ringdike.flooding.polder import Basin
from ringdike.flooding.scenario import Inundation
from ringdike.model.flooding import DEPTHS, PROBABILITIES, FloodMaps, Picture, Site
from ringdike.results.rasters import write_envelope, write_raster
from ringdike.results.store import Results, Tables
from ringdike.results.tables import TABLES
from ringdike.ring.combine import Ring
from ringdike.ring.quadrature import any_of
from ringdike.stages.breach_sites import Breaches
from ringdike.stages.losses import Flooded, Harm
from ringdike.stages.rings import ring_of
from ringdike.support.files import file_key

_RIVER_FLOODS, _PICTURE = 48, 140
_LAYERS = ("flood_probability", "individual_risk", "annual_damage")


@dataclass(frozen=True, eq=False)
class RiskMaps:
    tables: Tables
    pictures: FloodMaps
    rasters: dict[str, Array]


def map_risk(results: Results, flooded: Flooded) -> RiskMaps:
    plan, basin, items = flooded.plan, flooded.basin, flooded.exposure[0]
    shape = len(_LAYERS), len(plan.floods), len(flooded.keys.levels), basin.bed.size
    values, rows, sites = np.zeros(shape, np.float32), [], []
    chances = [_chances(bank, plan) for bank in ring_of(results).banks if bank.stacks]
    usual = _usual_steps(chances)
    for number, (site, names) in enumerate(plan.floods.items()):
        for step, name in enumerate(names):
            harm = flooded.harm(flood := flooded.load(name))
            values[:, number, step] = flood.worst.depth.reshape(-1) > 0, harm.mortality, harm.damage
            rows.append(_row(flooded, name, flood, harm))
        middle = shapely.from_wkt(plan.lines[site]).interpolate(0.5, normalized=True)
        name = names[usual[number]]
        depth = _picture(basin, flooded.load(name).worst.depth, DEPTHS)
        sites.append(Site(site, _drawn(basin, middle)[0], flooded.scenarios[name].level, depth))
    wet, dying, damage = (
        sum((expected_worst(own, c) for c in chances), np.zeros(shape[-1])) for own in values
    )
    lived_in, cell = flooded.people > 0, basin.frame.cell
    totals = (
        *(
            plan.ring,
            cell,
            basin.inside.sum() * cell**2 / 1e6,
            items.building.sum(),
            items.value.sum(),
        ),
        *(items.people.sum(), damage.sum(), dying @ flooded.people if lived_in.any() else np.nan),
        *(wet.max(), dying[lived_in].max() if lived_in.any() else dying.max()),
    )
    tables = {
        "inundations": rows,
        "flood_risk": [totals],
        "breach_sites": list(_members(results, plan)),
    }
    pictures = FloodMaps(
        cell * _thinning(basin),
        tuple(
            _drawn(basin, shapely.from_wkt(own).simplify(basin.frame.size / 4))
            for own in plan.lines.values()
        ),
        tuple(sites),
        _picture(basin, wet, PROBABILITIES),
        _picture(basin, dying, PROBABILITIES),
        basin.frame.crs,
        basin.frame.joined(_thinning(basin)).extent,
    )
    rasters = {
        name: np.where(basin.inside, own.reshape(basin.frame.shape), np.nan)
        for name, own in zip(_LAYERS, (wet, dying, damage), strict=True)
    }
    return RiskMaps({n: TABLES[n].of_rows(own) for n, own in tables.items()}, pictures, rasters)


def write_maps(folder: Path, flooded: Flooded, maps: RiskMaps) -> None:
    for name, values in maps.rasters.items():
        write_raster(folder / f"{name}.tif", flooded.basin.frame, {name: values})
    for name in flooded.scenarios:
        write_envelope(folder / f"{name}.tif", flooded.basin.frame, flooded.load(name).worst)


def _chances(ring: Ring, plan: Breaches) -> Chances:
    """A site's level is the mean of its sections', weighted by their probabilities."""
    names, members = list(plan.floods), {own.section: own for own in plan.members}
    sites, steps, total = np.zeros((3, len(ring.middles), len(names)))
    for element in ring.elements:
        own = members[element.stretch.section]
        step = np.interp(
            element.stretch.water_level(ring.middles), own.levels, range(len(own.levels))
        )
        steps[:, names.index(own.site)] += element.given * step
        total[:, names.index(own.site)] += element.given
    risk = Risk(ring, {})
    for number, site in enumerate(names):
        if total[:, number].any():
            layout = ring.layout[[members[name].site == site for name in ring.layout.section]]
            sites[:, number] = any_of(np.array(list(risk.curves(layout).values())))
    return Chances(ring.weights, ring.given, sites, steps / total.clip(1e-300)).merged(
        _RIVER_FLOODS
    )


def _usual_steps(chances: list[Chances]) -> Array:
    """For each site, the simulated level that is nearest to that of its mean breach."""
    annual = np.sum([own.weights @ own.sites for own in chances], axis=0)
    steps = np.sum([own.weights @ (own.sites * own.steps) for own in chances], axis=0)
    return np.asarray(np.rint(steps / annual.clip(1e-300)).astype(int))


def _members(results: Results, plan: Breaches) -> Iterator[tuple[Any, ...]]:
    for own in plan.members:
        typed, used = (
            results.region.consequences.get(own.section),
            results.consequences[own.section],
        )
        origin = "simulated" if typed is None else "typed" if typed == used else "both"
        yield plan.ring, own.section, own.site, own.difference, origin


def _row(flooded: Flooded, name: str, flood: Inundation, harm: Harm) -> tuple[Any, ...]:
    scenario, course, worst = flooded.scenarios[name], flood.course, flood.worst
    wet, ring = int((worst.depth > 0).sum()), flooded.plan.ring
    return (
        *(ring, scenario.section, scenario.level, "overflow" if scenario.shape[0] else "verheij"),
        *(course.width, course.peak, course.limited, course.volume, course.mass_error),
        *(wet * flooded.basin.frame.cell**2 / 1e6, float(worst.depth.max())),
        *(worst.too_fast.sum() / max(wet, 1), harm.wet_buildings, *flooded.totals(harm)),
        f"maps/{file_key(ring)}/{name}.tif",
    )


def _thinning(basin: Basin) -> int:
    return math.ceil(max(basin.frame.shape) / _PICTURE)


def _picture(basin: Basin, values: Array, limits: tuple[float, ...]) -> Picture:
    """Each of its cells has the highest class of those that it covers."""
    classes = np.where(basin.inside, np.searchsorted(limits, values.reshape(basin.frame.shape)), -1)
    for axis, size in enumerate(basin.frame.shape):
        classes = np.maximum.reduceat(classes, np.arange(0, size, _thinning(basin)), axis)
    return tuple("".join(str(own) if own >= 0 else " " for own in row) for row in classes)


def _drawn(basin: Basin, shape: shapely.Geometry) -> tuple[tuple[float, float], ...]:
    at = basin.frame.places(shapely.get_coordinates(shape))[:, ::-1] * basin.frame.cell
    return tuple(map(tuple, at.round(1).tolist()))
