"""The damage and the deaths of each simulated flood."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ringdike.arrays import Array
from ringdike.config.flooding import Flooding
from ringdike.errors import Findings
from ringdike.flooding.damage import Assets
from ringdike.flooding.mortality import mortality, staying
from ringdike.flooding.polder import Basin
from ringdike.flooding.scenario import Inundation, Scenario
from ringdike.inputs.flooding.exposure import read_exposure
from ringdike.model.flooding import Losses
from ringdike.model.region import Consequence
from ringdike.stages.breach_sites import Breaches

_TOO_FAST = 0.05


@dataclass(frozen=True, eq=False)
class Harm:
    """Of one flood, by cell. The `mortality` is that of a person who leaves as the others do."""

    damage: Array
    mortality: Array
    wet_buildings: int


@dataclass(frozen=True, eq=False)
class Flooded:
    """A ring's floods, which `load` gives by name one at a time."""

    keys: Flooding
    basin: Basin
    plan: Breaches
    scenarios: Mapping[str, Scenario]
    load: Callable[[str], Inundation]

    @cached_property
    def exposure(self) -> tuple[Assets, Findings]:
        area, findings = shapely.from_wkt(self.plan.area), Findings()
        return read_exposure(self.keys, self.basin, area, findings), findings

    @cached_property
    def people(self) -> Array:
        return np.bincount(self.exposure[0].cell, self.exposure[0].people, self.basin.bed.size)

    def harm(self, flood: Inundation) -> Harm:
        worst, keys, items = flood.worst, self.keys, self.exposure[0]
        depths = items.depths(
            worst.depth, np.where(worst.depth > 0, self.basin.bed + worst.depth, np.nan)
        )
        dying = mortality(
            worst.depth, worst.speed, worst.force, worst.rise, keys.mortality == "transition"
        )
        dying *= staying(keys.warning_h + worst.arrival, keys.evacuated)
        damage = np.bincount(items.cell, items.damages(depths), dying.size)
        return Harm(damage, dying.reshape(-1), int(items.building[depths > 0].sum()))

    def totals(self, harm: Harm) -> tuple[float, float, float]:
        """The damage, the deaths, and the highest mortality where people live. If it is not known
        where they do, the deaths are NaN and the mortality is the highest anywhere."""
        damage, lived_in = float(harm.damage.sum()), self.people > 0
        if not lived_in.any():
            return damage, np.nan, float(harm.mortality.max())
        return damage, float(harm.mortality @ self.people), float(harm.mortality[lived_in].max())


def compute_damage(flooded: Flooded) -> Losses:
    sizes, doubts = {}, dict[str, list[str]]()
    for site, names in flooded.plan.floods.items():
        rows = []
        for flood in map(flooded.load, names):
            rows.append(flooded.totals(flooded.harm(flood)))
            for text in _doubts(flood, flooded.keys):
                doubts.setdefault(text, []).append(site)
        sizes[site] = [
            tuple(own.tolist()) if np.isfinite(own).all() else () for own in np.array(rows).T
        ]
    warnings = [*flooded.plan.warnings, *map(str, flooded.exposure[1].warnings)]
    warnings += [f"In {len(at)} flood(s), first at {at[0]}, {text}" for text, at in doubts.items()]
    if not flooded.people.any():
        warnings.append("No building or land use has people, so there are no deaths. Add them.")
    found = {own.section: Consequence(own.levels, *sizes[own.site]) for own in flooded.plan.members}
    return Losses(found, tuple(dict.fromkeys(warnings)))


def _doubts(flood: Inundation, keys: Flooding) -> list[str]:
    course, wet = flood.course, (flood.worst.depth > 0).sum()
    fate = "leaves there" if keys.edges == "open" else "is held there"
    doubts = {
        f"the water reaches an edge of the land that is no dike, and {fate}. What it does beyond "
        "is not counted: widen flooding.area if it would go on.": course.at_edge,
        "the water was still spreading ten days after the river had fallen.": not course.settled,
        f"the flow is too fast for the scheme on over {_TOO_FAST:.0%} of the flooded land. Speeds "
        "and deaths there are uncertain.": flood.worst.too_fast.sum() > _TOO_FAST * wet,
        "no water gets in, since the terrain behind the dike lies above the river.": not wet,
    }
    return [text for text, holds in doubts.items() if holds]
