"""Where to measure next: how far knowing one input at one section could move the ring's β."""

from collections.abc import Collection, Container, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.model.curve import Curve
from ringdike.results.tables import TABLES
from ringdike.ring.changes import betas_after
from ringdike.ring.combine import Ring

_FRACTILE = 1.645
_FIXED = 2.5
"""An assumed fixed value may be out by so many steps of 10%."""
_TODAY = "", "", 0
_SECTIONS, _ROWS = 12, 40
_UNMEASURABLE = ("model_factor", "_curve", "grain_unit_weight_kn_m3")
"""No borehole tells these. The last is that of quartz."""


def drilling_table(
    ring: Ring,
    sections: pd.DataFrame,
    assumed: Container[tuple[str, str]],
    varying: Collection[str],
) -> pd.DataFrame:
    """Of the sections with the largest shares. A measured input is found at its 5% or its 95%
    fractile, and has no spread left. So both outcomes may lie above today's β, and the rank goes
    by the span of all three."""
    weakest = set(sections.nlargest(_SECTIONS, "share").section)
    changes: dict[tuple[str, str], dict[tuple[str, str, int], Array]] = {}
    for element in (own for own in ring.elements if own.stretch.section in weakest):
        section, own = element.stretch.section, changes.setdefault(element.key, {})
        for name, outcomes in _outcomes(element.stretch.prior.curve):
            guessed = name in element.stretch.curve.variables or (section, name) in assumed
            if guessed and name not in varying and not name.endswith(_UNMEASURABLE):
                own |= {(section, name, side): change for side, change in enumerate(outcomes)}
    cases = list(dict.fromkeys(case for own in changes.values() for case in own))
    beta = betas_after(ring, [_TODAY, *cases], lambda element: changes.get(element.key, {}))
    rows: list[tuple[Any, ...]] = [
        (ring.name, *key, key in assumed, beta[*key, 0], beta[*key, 1])
        for key in dict.fromkeys(case[:2] for case in cases)
    ]
    now = beta[_TODAY]
    rows.sort(key=lambda row: (-round(max(now, *row[4:]) - min(now, *row[4:]), 9), row[1:3]))
    return TABLES["drilling"].of_rows(rows[:_ROWS])


def _outcomes(curve: Curve) -> Iterator[tuple[str, list[Array]]]:
    """Each input with the change in the cross-section's β if it is found low, and if high."""
    alpha = dict(zip(curve.variables, curve.alpha.T, strict=True))
    for name, both in curve.changes.items():
        if name in alpha:
            left = np.sqrt(np.maximum(1 - alpha[name] ** 2, 0.01))
            found = [curve.beta + _FRACTILE * side * alpha[name] for side in (-1, 1)]
            yield name, [beta / left - curve.beta for beta in found]
        else:
            yield name, [_FIXED * np.array(change) for change in both]
