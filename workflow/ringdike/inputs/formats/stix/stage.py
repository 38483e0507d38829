"""One construction stage: its ground and water, and the vertical stresses that they give."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.inputs.formats.stix.geometry import Geometry, read_geometry
from ringdike.inputs.formats.stix.parts import Node, Parts
from ringdike.inputs.formats.stix.soils import Soil, read_soil
from ringdike.inputs.formats.stix.waternet import Waternet, read_waternet


class Stresses(NamedTuple):
    """At points, without surface loads."""

    layer: Indices
    depth: Array  # negative in the air
    wet: Array
    soil: Array  # the weight of the soil above
    pore: Array
    effective: Array


@dataclass(frozen=True, eq=False)
class Stage:
    label: str
    geometry: Geometry
    soils: tuple[Soil, ...]  # per layer
    water: Waternet

    def stresses(self, x: Array, z: Array) -> Stresses:
        levels, layers = self.geometry.columns(x)
        ground, table = levels[:, 0], self.water.table(x)
        above = np.maximum(levels, z[:, None])
        thickness, dry = -np.diff(above), -np.diff(np.maximum(above, table[:, None]))
        weights = np.array([soil.unit_weights for soil in self.soils])[layers]
        soil = (dry * weights[..., 0] + (thickness - dry) * weights[..., 1]).sum(axis=1)
        pond = self.water.unit_weight * (table - ground).clip(min=0)
        pore = self.water.pressure(x, z, ground)
        # A point on a boundary lies in the upper layer.
        place = (levels[:, 1:-1] > np.minimum(z, ground - 2e-7)[:, None] + 1e-7).sum(axis=1)
        layer = layers[np.arange(len(x)), place]
        return Stresses(layer, ground - z, z < table, soil, pore, (soil + pond - pore).clip(min=0))


def read_stage(parts: Parts, stage: Node, design: bool) -> Stage:
    source = stage["WaterDefinitionType"]
    if source.text not in ("", "WaterLines"):
        remedy = "Define the water by head lines and reference lines."
        raise source.refusal(f"is {source.text!r}, which ringdike cannot model", remedy)
    decorations = parts.get("decorations", stage["DecorationsId"], optional=True)
    geometry = read_geometry(
        parts.get("geometries", stage["GeometryId"]), decorations["Excavations"].each()
    )
    known = {soil["Id"].text: soil for soil in parts.all("soils.json")[0]["Soils"].each()}
    links = parts.get("soillayers", stage["SoilLayersId"])["SoilLayers"]
    soil_of = {link["LayerId"].text: known.get(link["SoilId"].text) for link in links.each()}
    soils = []
    for key in geometry.layer_ids:
        if (soil := soil_of.get(key)) is None:
            raise links.refusal(f"gives layer {key} no soil")
        soils.append(read_soil(soil, design))
    water = read_waternet(parts.get("waternets", stage["WaternetId"]))
    return Stage(stage["Label"].text, geometry, tuple(soils), water)
