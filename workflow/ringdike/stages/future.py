"""The years ahead, from the stored curves."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ringdike.decisions.future import deadline_table, future_table
from ringdike.ring.curve import Curve
from ringdike.ring.stored import rings_of

Stored = Mapping[str, Any]


def look_ahead(
    assessment: Stored,
    floods: Iterable[Stored],
    curves: Iterable[Stored],
    aged: Iterable[Stored],
    settings: Stored,
) -> dict[str, pd.DataFrame]:
    later: dict[tuple[str, str], dict[float, Curve]] = {}
    for stored in aged:
        for own in (own for own in stored["curves"] if own["curve"]):
            key = stored["section"], own["mechanism"]
            later.setdefault(key, {})[own["years"]] = Curve.from_dict(own["curve"])
    rings = rings_of(assessment, floods, curves, settings)
    future = pd.concat([future_table(ring, settings["future"], later) for ring in rings])
    standard = settings["standard"] and settings["standard"]["probability"]
    return {"future": future, "deadlines": deadline_table(future, standard)}
