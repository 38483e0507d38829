"""For mechanisms that prepare their work once for each flood level."""

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.model.section import Section
from ringdike.reliability.problem import RandomModel, Values

_FARTHEST = 8.0


def flood_within(section: Section, level: float) -> float:
    """Water above the crest adds nothing to the pressure within the dike."""
    return float(min(max(level, section.land_level), section.crest))


def by_flood(section: Section, level: Array) -> list[tuple[float, slice | Indices]]:
    """Each flood among the samples' levels, with its samples."""
    if (level == level[0]).all():
        return [(flood_within(section, level[0]), slice(None))]
    return [(flood_within(section, h), np.flatnonzero(level == h)) for h in np.unique(level)]


def values_near(model: RandomModel, u: Array) -> Values:
    """The values at design points, or on the way to one that is too remote to matter."""
    distance = np.sqrt((u * u).sum(axis=-1, keepdims=True))
    return model.values(u * (_FARTHEST / np.maximum(distance, _FARTHEST)))
