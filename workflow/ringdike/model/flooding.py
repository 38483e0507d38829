"""What is kept of the floods behind a ring."""

from collections.abc import Mapping
from dataclasses import dataclass

from ringdike.model.region import Consequence

DEPTHS = (0.0, 0.5, 1.0, 2.0, 3.0, 4.0)
PROBABILITIES = (0.0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2)
"""The lower limits of a picture's classes."""
Picture = tuple[str, ...]
"""A small map, with a character for each cell: a space outside the area, 0 where the value is zero,
and otherwise the number of its class."""


@dataclass(frozen=True)
class Losses:
    """By section, what the simulated breaches cost."""

    consequences: Mapping[str, Consequence]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Site:
    """Its picture is of the greatest depth in the flood in which it is likeliest to fail."""

    section: str
    point: tuple[float, float]
    level: float
    depth: Picture


@dataclass(frozen=True)
class FloodMaps:
    """Lengths are in metres, from the north-west corner of the pictures to the east and south."""

    cell: float
    dike: tuple[tuple[tuple[float, float], ...], ...]
    sites: tuple[Site, ...]
    probability: Picture
    individual_risk: Picture
    crs: str = ""
    extent: tuple[float, float, float, float] | None = None
    """West, east, south and north in that system."""
