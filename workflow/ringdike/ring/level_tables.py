"""The result table of the levels that a river model gives the sections."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.loads.relation import ModelRating
from ringdike.results.tables import TABLES
from ringdike.ring.combine import Ring
from ringdike.ring.quadrature import any_of


def level_table(ring: Ring, ratings: Mapping[str, ModelRating]) -> pd.DataFrame:
    elements, rows = defaultdict(list), []
    for element in ring.elements:
        elements[element.stretch.section].append(element)
    for row in ring.rows:
        if not (own := ring.modelled.get(row.section)):
            continue
        levels, rating = own.given, ratings.get(row.gauge)
        levels = levels if levels.size else np.array([own.highest])
        at_ring, above = ring.floods.at_reference(row.gauge, levels), np.full(len(levels), np.nan)
        if given := [element.given for element in elements[row.section]]:
            above = _share_above(ring, any_of(np.array(given)), at_ring)
        columns = (
            rating.discharge_at(levels).round(6) if rating else np.full(len(levels), np.nan),
            *(levels, own.level_at(levels), ring.floods.curves[row.gauge].exceedance_at(levels)),
            *(above, _share_above(ring, ring.given, at_ring)),
        )
        rows += [(row.section, *at, own.status, own.source) for at in zip(*columns, strict=True)]
    return TABLES["levels"].of_rows(rows)


def _share_above(ring: Ring, given: Array, levels: Array) -> Array:
    """Of the annual probability of what fails with `given` in each of the flood's bins."""
    parts = given * ring.weights
    from_above = np.cumsum(parts[::-1])[::-1] / max(parts.sum(), 1e-300)
    return np.interp(levels, ring.loads.levels, from_above[1:], left=1.0)
