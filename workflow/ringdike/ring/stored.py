"""The rings of an assessment, from its stored layout, floods and curves."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ringdike.loads.floods import Floods, chosen_curves
from ringdike.ring.combine import Ring
from ringdike.ring.curve import Outcome
from ringdike.ring.modes import failure_modes

Stored = Mapping[str, Any]


def outcomes_of(curves: Iterable[Stored]) -> dict[str, dict[str, Outcome]]:
    """By section, then by mechanism."""
    return {
        stored["section"]: {
            name: Outcome.from_dict(own).without_drawings()
            for name, own in stored["mechanisms"].items()
        }
        for stored in curves
    }


def rings_of(
    assessment: Stored, floods: Iterable[Stored], curves: Iterable[Stored], settings: Stored
) -> list[Ring]:
    """A ring's own levels are those of the gauge that serves most of its length."""
    outcomes, chosen = outcomes_of(curves), chosen_curves(floods)
    modes = failure_modes(settings["mechanisms"], settings["fault_tree"])
    return [
        Ring(
            name, own, outcomes, Floods(own.groupby("gauge").length_m.sum().idxmax(), chosen), modes
        )
        for name, own in pd.DataFrame(assessment["layout"]).groupby("ring")
    ]
