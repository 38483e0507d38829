"""Each section after each measure, and the plans that follow."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ringdike.decisions.options import Option, Options
from ringdike.decisions.plans import plan_tables
from ringdike.errors import InputError
from ringdike.ring.curve import BOIL, Outcome
from ringdike.ring.outcomes import assess_section
from ringdike.ring.stored import rings_of
from ringdike.section import Section
from ringdike.status import NOT_ASSESSED
from ringdike.works import Measure, amounts, strengthened

Stored = Mapping[str, Any]


def try_measures(
    section: Section,
    now: Stored,
    measures: Iterable[Measure],
    mechanisms: Stored,
    seed: int,
    negligible: float,
) -> dict[str, Stored]:
    """By measure, its amounts and its outcomes. A mechanism whose β is above `negligible` at every
    level keeps its curve."""
    curves = {name: Outcome.from_dict(stored).curve for name, stored in now.items() if name != BOIL}
    open_ = {
        n: mechanisms[n] for n, curve in curves.items() if curve and curve.beta.min() < negligible
    }
    found: dict[str, Stored] = {}
    for measure in (measure for measure in measures if measure.fits(section)):
        after = strengthened(section, measure)
        outcomes = assess_section(after, open_, seed, boil=False)
        for name, outcome in outcomes.items():
            if outcome.status == NOT_ASSESSED:
                raise InputError(
                    f"Section {section.name}, {name}, after '{measure.name}': {outcome.notes[0]}. "
                    "Give it in the table of measures."
                )
        stored = {name: outcome.without_drawings().to_dict() for name, outcome in outcomes.items()}
        found[measure.name] = {"amounts": amounts(section, after, measure), "mechanisms": stored}
    return found


def plan(
    assessment: Stored,
    floods: Iterable[Stored],
    curves: Iterable[Stored],
    tried: Iterable[Stored],
    settings: Stored,
) -> dict[str, pd.DataFrame]:
    lengths = {row["section"]: row["length_m"] for row in assessment["layout"]}
    offered = {
        stored["section"]: [
            _option(name, own, lengths[stored["section"]], assessment["costs"])
            for name, own in stored["measures"].items()
        ]
        for stored in tried
    }
    parts = [
        plan_tables(Options(ring, offered), assessment["consequences"], settings)
        for ring in rings_of(assessment, floods, curves, settings)
    ]
    return {name: pd.concat([part[name] for part in parts]) for name in parts[0]}


def _option(name: str, stored: Stored, length: float, costs: Stored) -> Option:
    per_metre = sum(
        amount * costs["items"].get(item, 0.0) for item, amount in stored["amounts"].items()
    )
    outcomes = {
        mechanism: Outcome.from_dict(own) for mechanism, own in stored["mechanisms"].items()
    }
    return Option(name, length * (per_metre + costs["measures"][name]), outcomes)
