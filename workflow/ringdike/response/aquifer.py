"""The aquifer and its cover at a section, for given values of the variables."""

from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Number
from ringdike.ground import underseepage
from ringdike.model.ground import Ground
from ringdike.model.section import Section
from ringdike.model.works import Cutoff, Wells

DAY = 86400.0


def flow_inputs(section: Section) -> list[str]:
    """The quantities that `Aquifer.at` reads."""
    names = ["foreland_m", "hinterland_m"]
    if "foreland_resistance_days" in section.quantities:
        names.append("foreland_resistance_days")
    for stratum in section.strata:
        names += [stratum.thickness, f"{stratum.soil}.conductivity"]
        if stratum.role == "cover" and f"{stratum.soil}.anisotropy" in section.quantities:
            names.append(f"{stratum.soil}.anisotropy")
    return names


def cover_left(ground: Ground, dug: Number = 0.0) -> tuple[Number, Number]:
    """Thickness and weight per square metre of the cover, with its top `dug` metres removed."""
    total = weight = 0.0
    for stratum in ground.section.strata_of("cover"):
        left = np.maximum(ground.thickness(stratum) - dug, 0.0)
        dug = np.maximum(dug - ground.thickness(stratum), 0.0)
        total = total + left
        weight = weight + left * ground.value(stratum, "unit_weight")
    return total, weight


def sand_layer(ground: Ground) -> tuple[Number, Number]:
    """The thickness and conductivity of the aquifers as one."""
    sands, total = ground.section.strata_of("aquifer"), ground.total("aquifer")
    return total, sum(ground.thickness(s) * ground.value(s, "conductivity") for s in sands) / total


@dataclass(frozen=True)
class Aquifer:
    thickness: Number
    conductivity: Number
    leakage: Number
    foreland: Number
    """The effective length: what the foreland's cover and a cut-off are worth as bare aquifer."""
    base: float
    hinterland: Number

    @classmethod
    def at(cls, ground: Ground) -> "Aquifer":
        section, x, (total, conductivity) = ground.section, ground.values, sand_layer(ground)
        transmissivity = total * conductivity
        resistance = sum(
            ground.thickness(s) * ground.value(s, "anisotropy", 1) / ground.value(s, "conductivity")
            for s in section.strata_of("cover")
        )
        leakage = underseepage.leakage_length(transmissivity, resistance)
        if "foreland_resistance_days" in x:
            resistance = x["foreland_resistance_days"] * DAY
        foreland = underseepage.effective_length(
            np.maximum(x["foreland_m"], 0.0),
            underseepage.leakage_length(transmissivity, resistance),
        )
        if wall := Cutoff.of(x):
            leaking = wall.TIGHT * conductivity if wall.conductivity is None else wall.conductivity
            depth, leak = wall.depth - ground.total("cover"), conductivity / leaking
            foreland = foreland + underseepage.cutoff_length(depth, total, wall.THICKNESS * leak)
        hinterland = np.maximum(x["hinterland_m"], 1e-6)
        return cls(total, conductivity, leakage, foreland, section.profile.base_width, hinterland)

    def response(self, distance: Number) -> Number:
        """The share of the river's rise that reaches `distance` behind the inner toe."""
        return underseepage.head_response(
            distance, self.foreland + self.base, self.hinterland, self.leakage
        )

    def relief(self, distance: Number, wells: Wells | None) -> Number:
        """What relief wells take from the response, if they are given an efficiency."""
        if wells is None or wells.efficiency is None:
            return 0.0
        around = self.foreland + self.base, self.hinterland, self.leakage
        return np.minimum(wells.efficiency, 1) * underseepage.well_relief(
            distance, wells.distance, wells.spacing, wells.radius, *around
        )
