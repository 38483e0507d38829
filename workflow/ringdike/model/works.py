"""What is built in, under or behind a dike.

A work's sizes are parameters of its section, so they may be uncertain, and are the same whether a
table or a measure gave them. A section has the work if the first of them is above zero.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from functools import cache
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
    label: ClassVar[str]
    """As a sentence names it."""

    @classmethod
    def parameters(cls) -> dict[str, Input]:
        return {f.metadata["parameter"]: f.metadata["input"] for f in fields(cls)}

    @classmethod
    @cache
    def first_parameter(cls) -> str:
        return fields(cls)[0].metadata["parameter"]

    @classmethod
    def is_among(cls, quantities: Mapping[str, Quantity]) -> bool:
        first = quantities.get(cls.first_parameter())
        return first is not None and bool(first.mean > 0)

    @classmethod
    def inputs(cls, quantities: Mapping[str, Quantity], but: Collection[str] = ()) -> list[str]:
        """What to read of it, `but` for these sizes; nothing where there is no such work."""
        own = [f.metadata for f in fields(cls) if f.name not in but] * cls.is_among(quantities)
        return [
            m["parameter"] for m in own if m["parameter"] in quantities or not m["input"].optional
        ]

    @classmethod
    def of(cls, x: Values) -> Self | None:
        """None unless the values hold such a work."""
        first = x.get(cls.first_parameter())
        if first is None or not (getattr(first, "ndim", 0) or first > 0):
            return None
        return cls(*[x.get(*own) for own in cls._defaults()])

    @classmethod
    @cache
    def _defaults(cls) -> list[tuple[str, Any]]:
        return [(f.metadata["parameter"], f.default) for f in fields(cls)]


@dataclass(frozen=True, eq=False)
class Berm(Work):
    """Low fill on the land. Its foot lies `width` behind the inner toe."""

    name, label = "berm", "the berm"
    SLOPE = 3.0
    """Of its end, unless the dike's own is gentler."""
    width: Number = _size("berm_width_m", Input("m", 0, 1000))
    thickness: Number = _size("berm_thickness_m", _optional("m", 0, 20), 0.0)
    unit_weight: Number = _size("berm_unit_weight_kn_m3", _optional("kN/m3", 8, 28), None)


@dataclass(frozen=True, eq=False)
class Ditch(Work):
    """Or a pond. Its bottom lies `depth` below the land, and starts `distance` behind the inner
    toe. The banks are at 1:1. A typed exit with a depth is one too."""

    name, label = "ditch", "the ditch"
    OF_EXIT: ClassVar[dict[str, str]] = {
        "exit_depth_m": "ditch_depth_m",
        "exit_distance_m": "ditch_distance_m",
    }
    depth: Number = _size("ditch_depth_m", Input("m", 0, 30))
    distance: Number = _size("ditch_distance_m", Input("m", 0, 5000))
    width: Number = _size("ditch_width_m", _optional("m", 0, 5000), 3.0)

    @classmethod
    def inputs(cls, quantities: Mapping[str, Quantity], but: Collection[str] = ()) -> list[str]:
        names = super().inputs(quantities, but)
        if "exit_depth_m" in quantities and quantities["exit_depth_m"].mean > 0:
            names += [name for name in (*cls.OF_EXIT, "ditch_width_m") if name in quantities]
        return names

    @classmethod
    def at_exit(cls, x: Values) -> Self | None:
        if "exit_depth_m" not in x:
            return None
        typed = {own: x.get(name, 0.0) for name, own in cls.OF_EXIT.items()}
        return cls.of({**x, **typed})


@dataclass(frozen=True, eq=False)
class Core(Work):
    """Under the middle of the crest, down to `depth` below the land."""

    name, label = "core", "the core"
    width: Number = _size("core_width_m", Input("m", 0, 50))
    conductivity: Number = _size("core_conductivity_m_s", Input("m/s", 1e-14, 1))
    depth: Number = _size("core_depth_m", _optional("m", 0, 100), 0.0)


@dataclass(frozen=True, eq=False)
class Cutoff(Work):
    """A wall to `depth` below the land, `offset` behind the outer toe."""

    name, label = "cutoff", "the cut-off"
    THICKNESS = 0.1
    TIGHT = 1e-6
    """Its default conductivity, as a share of the soil's."""

    depth: Number = _size("cutoff_depth_m", Input("m", 0, 100))
    offset: Number = _size("cutoff_offset_m", _optional("m", 0, 500), 0.0)
    conductivity: Number = _size("cutoff_conductivity_m_s", _optional("m/s", 1e-14, 1), None)


@dataclass(frozen=True, eq=False)
class ToeWall(Work):
    """Its back is at the outer toe, and its top at the ground."""

    name, label = "toe_wall", "the toe wall"
    height: Number = _size("toe_wall_height_m", Input("m", 0, 15))
    width: Number = _size("toe_wall_width_m", Input("m", 0.1, 15))
    unit_weight: Number = _size("toe_wall_unit_weight_kn_m3", Input("kN/m3", 12, 30))


@dataclass(frozen=True, eq=False)
class Drain(Work):
    """At land level, from the inner toe into the dike."""

    name, label = "drain", "the drain"
    width: Number = _size("drain_width_m", Input("m", 0, 200))


@dataclass(frozen=True, eq=False)
class Wells(Work):
    """Relief wells, `distance` behind the inner toe. Depth and outlet are from the land."""

    name, label = "wells", "the line of wells"
    spacing: Number = _size("well_spacing_m", Input("m", 0, 2000))
    radius: Number = _size("well_radius_m", Input("m", 0.01, 2))
    distance: Number = _size("well_distance_m", Input("m", 0, 1000))
    depth: Number = _size("well_depth_m", _optional("m", 0.5, 200), np.inf)
    outlet: Number = _size("well_outlet_m", _optional("m", -10, 10, "normal"), 0.0)
    efficiency: Number = _size("well_efficiency", _optional("-", 0.01, 1), None)

    @classmethod
    def inputs(cls, quantities: Mapping[str, Quantity], but: Collection[str] = ()) -> list[str]:
        """Wells clog. They count only where the assessor says how well they still work."""
        return super().inputs(quantities, but) if "well_efficiency" in quantities else []


@dataclass(frozen=True, eq=False)
class Reinforcement(Work):
    """A level sheet in the body, `height` above the land. It runs `length` into the dike from the
    inner slope, or right through. `force` is what it holds wherever a slip cuts it."""

    name, label = "reinforcement", "the reinforcement"
    force: Number = _size("reinforcement_force_kn_m", Input("kN/m", 0, 5000))
    height: Number = _size("reinforcement_height_m", _optional("m", 0, 50), 0.0)
    length: Number = _size("reinforcement_length_m", _optional("m", 0.5, 1000), np.inf)


WORKS: tuple[type[Work], ...] = (Berm, Ditch, Core, Cutoff, ToeWall, Drain, Wells, Reinforcement)
