"""What is built in, under or behind a dike.

A work's sizes are parameters of its section, so they may be uncertain, and are the same whether a
table or a measure gave them. A section has the work if the first of them is above zero.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, Self

import numpy as np

from ringdike.arrays import Number
from ringdike.model.quantity import Input, Quantity
from ringdike.reliability.problem import Values


def _size(parameter: str, known: Input, default: float | None = np.nan) -> Any:
    return field(default=default, metadata={"parameter": parameter, "input": known})


def _optional(unit: str, low: float, high: float, distribution: str = "lognormal") -> Input:
    return Input(unit, low, high, distribution, optional=True)


@dataclass(frozen=True, eq=False)
class Work:
    """With a number, or an array of samples, for each size."""

    name: ClassVar[str]

    @classmethod
    def parameters(cls) -> dict[str, Input]:
        return {f.metadata["parameter"]: f.metadata["input"] for f in fields(cls)}

    @classmethod
    def is_among(cls, quantities: Mapping[str, Quantity]) -> bool:
        first = quantities.get(fields(cls)[0].metadata["parameter"])
        return first is not None and first.mean > 0

    @classmethod
    def inputs(cls, quantities: Mapping[str, Quantity], but: Collection[str] = ()) -> list[str]:
        """What to read of it, `but` for these sizes; nothing where there is no such work."""
        own = [f.metadata for f in fields(cls) if f.name not in but and cls.is_among(quantities)]
        return [
            m["parameter"] for m in own if m["parameter"] in quantities or not m["input"].optional
        ]

    @classmethod
    def of(cls, x: Values) -> Self | None:
        """None unless the values hold such a work."""
        sizes = {f.name: x.get(f.metadata["parameter"], f.default) for f in fields(cls)}
        first = next(iter(sizes.values()))
        return cls(**sizes) if np.ndim(first) or first > 0 else None


@dataclass(frozen=True, eq=False)
class Berm(Work):
    """Low fill on the land, from the inner toe."""

    name = "berm"
    width: Number = _size("berm_width_m", Input("m", 0, 1000))
    thickness: Number = _size("berm_thickness_m", _optional("m", 0, 20), 0.0)
    unit_weight: Number = _size("berm_unit_weight_kn_m3", _optional("kN/m3", 8, 28), 0.0)


@dataclass(frozen=True, eq=False)
class Core(Work):
    """Under the middle of the crest, down to `depth` below the land."""

    name = "core"
    width: Number = _size("core_width_m", Input("m", 0, 50))
    conductivity: Number = _size("core_conductivity_m_s", Input("m/s", 1e-14, 1))
    depth: Number = _size("core_depth_m", _optional("m", 0, 100), 0.0)


@dataclass(frozen=True, eq=False)
class Cutoff(Work):
    """A wall to `depth` below the land, `offset` behind the outer toe."""

    name = "cutoff"
    THICKNESS = 0.1
    TIGHT = 1e-6
    """Its default conductivity, as a share of the soil's."""

    depth: Number = _size("cutoff_depth_m", Input("m", 0, 100))
    offset: Number = _size("cutoff_offset_m", _optional("m", 0, 500), 0.0)
    conductivity: Number = _size("cutoff_conductivity_m_s", _optional("m/s", 1e-14, 1), None)


@dataclass(frozen=True, eq=False)
class ToeWall(Work):
    """Its back is at the outer toe, and its top at the ground."""

    name = "toe_wall"
    height: Number = _size("toe_wall_height_m", Input("m", 0, 15))
    width: Number = _size("toe_wall_width_m", Input("m", 0.1, 15))
    unit_weight: Number = _size("toe_wall_unit_weight_kn_m3", Input("kN/m3", 12, 30))


@dataclass(frozen=True, eq=False)
class Drain(Work):
    """At land level, from the inner toe into the dike."""

    name = "drain"
    width: Number = _size("drain_width_m", Input("m", 0, 200))


@dataclass(frozen=True, eq=False)
class Wells(Work):
    """Relief wells, `distance` behind the inner toe. Depth and outlet are from the land."""

    name = "wells"
    spacing: Number = _size("well_spacing_m", Input("m", 0, 2000))
    radius: Number = _size("well_radius_m", Input("m", 0.01, 2))
    distance: Number = _size("well_distance_m", Input("m", 0, 1000))
    depth: Number = _size("well_depth_m", _optional("m", 0.5, 200), np.inf)
    outlet: Number = _size("well_outlet_m", _optional("m", -10, 10, "normal"), 0.0)
    efficiency: Number = _size("well_efficiency", _optional("-", 0.01, 1), None)


WORKS: tuple[type[Work], ...] = (Berm, Core, Cutoff, ToeWall, Drain, Wells)
