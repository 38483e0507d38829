"""Stored curves and floods in, result tables out."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from ringdike.decisions.drilling import drilling_table
from ringdike.decisions.risk import risk_tables
from ringdike.decisions.schemes import scheme_table
from ringdike.decisions.updating import updating_table
from ringdike.decisions.verdict import verdict_table
from ringdike.errors import InputError
from ringdike.loads.floods import families
from ringdike.ring.combine import Ring
from ringdike.ring.hindcast import hindcast_tables
from ringdike.ring.planes import FLOOD
from ringdike.ring.stored import rings_of
from ringdike.ring.tables import ring_tables
from ringdike.status import NOT_ASSESSED

Stored = Mapping[str, Any]
Note = tuple[str, str, str]
"""A warning's section, mechanism and text."""

_AGREEMENT = 0.1


def combine(
    assessment: Stored,
    inputs: pd.DataFrame,
    floods: Iterable[Stored],
    curves: Iterable[Stored],
    settings: Stored,
) -> dict[str, pd.DataFrame]:
    gauges = {flood["gauge"]: flood for flood in floods}
    incidents = pd.DataFrame(assessment["incidents"])
    assumed = _assumed(assessment, inputs)
    general = [
        *assessment["warnings"],
        *(w for flood in gauges.values() for w in flood["warnings"]),
    ]
    notes, parts = [("", "", text) for text in general], []
    for ring in rings_of(assessment, gauges.values(), curves, settings):
        name, reference = ring.name, ring.floods.reference
        notes += _section_notes(ring)
        if not ring.stacks:
            reasons = "".join(f"\n{s}, {m}: {text}" for s, m, text in _section_notes(ring)[:20])
            raise InputError(f"No mechanism could be assessed at any section of {name}.{reasons}")
        tables = ring_tables(ring, settings, families(gauges[reference]), assumed)
        tables["ring_families"] = _with_verdicts(tables["ring_families"], gauges[reference])
        level = _held_level(ring, settings["hindcast"], list(gauges))
        tables |= hindcast_tables(ring, level, incidents)
        tables |= risk_tables(ring, assessment["consequences"])
        varying = settings["varies_by_flood"]
        decisions = {
            "verdict": verdict_table(tables, settings["standard"]),
            "schemes": scheme_table(tables["mechanisms"]),
            "updating": updating_table(ring, level, incidents, varying),
            "drilling": drilling_table(ring, tables["sections"], assumed, varying),
        }
        parts.append(tables | decisions)
        notes += _disagreements(tables["ring_methods"])
    joined = {name: pd.concat([part[name] for part in parts]) for name in parts[0]}
    return joined | {"warnings": pd.DataFrame(notes, columns=["section", "mechanism", "warning"])}


def _with_verdicts(table: pd.DataFrame, flood: Stored) -> pd.DataFrame:
    """A given line is put to no test."""
    fits = [flood["fits"][family] for family in table.family]
    return table.assign(
        p_value=[fit.get("p_value") for fit in fits],
        plausible=[fit.get("plausible", True) for fit in fits],
    )


def _assumed(assessment: Stored, inputs: pd.DataFrame) -> set[tuple[str, str]]:
    rows = inputs[inputs.status == "assumed"]
    pairs = set(zip(rows.section, rows.quantity, strict=True))
    pairs |= {(section, f"{section}.{name}") for section, name in pairs}  # such as a gate's draw
    stated = [source["status"] for source in assessment["sources"] if source["table"] == "gauge"]
    if not stated or "assumed" in stated:
        pairs |= {(section, FLOOD) for section in inputs.section}
    return pairs


def _held_level(ring: Ring, hindcast: Stored | None, gauges: list[str]) -> float | None:
    """The hindcast's level at the ring's own gauge, if that flood passed this ring."""
    if not hindcast or (gauge := hindcast["gauge"] or gauges[0]) not in set(ring.layout.gauge):
        return None
    return float(ring.floods.at_reference(gauge, hindcast["level_m"]))


def _section_notes(ring: Ring) -> list[Note]:
    return [
        (section, name, note if outcome.curve else f"{outcome.status}: {note}")
        for section in ring.layout.section
        for name in ring.modes
        if (outcome := ring.outcomes[section][name]).curve or outcome.status == NOT_ASSESSED
        for note in outcome.notes
    ]


def _disagreements(methods: pd.DataFrame) -> Iterator[Note]:
    for row in methods.itertuples():
        if row.beta_error > _AGREEMENT / 2:
            yield "", "", f"{row.ring}: the simulation's β is uncertain. Raise system.samples."
        elif abs(row.beta_difference) > _AGREEMENT:
            yield "", "", f"{row.ring}: β by {row.method} differs by {row.beta_difference:+.2f}."
