"""Stored curves and floods in, result tables out."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import pandas as pd

from ringdike.config.keys import Config, Hindcast
from ringdike.config.modes import failure_modes
from ringdike.decisions.drilling import drilling_table
from ringdike.decisions.risk import risk_tables, share_above
from ringdike.decisions.updating import updating_table
from ringdike.decisions.verdict import verdict_table
from ringdike.errors import InputError
from ringdike.model.curve import NOT_ASSESSED
from ringdike.model.flood import Flood
from ringdike.model.flooding import Losses
from ringdike.model.region import Region
from ringdike.results.extension import Extension, extension
from ringdike.results.joining import general_warnings
from ringdike.results.store import Results, Tables, write_in_parts
from ringdike.results.tables import TABLES
from ringdike.ring.basis import breach_notes
from ringdike.ring.combine import Ring
from ringdike.ring.dependence import dependence_tables, dependence_warnings
from ringdike.ring.hindcast import hindcast_tables
from ringdike.ring.level_tables import level_table
from ringdike.ring.long_tables import long_tables
from ringdike.ring.tables import ring_tables
from ringdike.stages.assumptions import Assumed
from ringdike.stages.curves_only import stand_in, without_floods
from ringdike.stages.evidence import Hearing
from ringdike.stages.history import (
    evidence_notes,
    history_table,
    part_table,
    piezometer_table,
    ring_survival,
)
from ringdike.stages.rings import bare_outcomes, prior_ring
from ringdike.studies.schemes import scheme_table

Note = tuple[str, str, str]
"""A warning's section, mechanism and text."""
_AGREEMENT, _BEYOND_THE_LEVELS = 0.1, 0.1


def combine_ring(results: Results) -> Tables:
    parts = _in_parts(results).items()
    return {name: pd.concat(own, ignore_index=True) for name, own in parts}


def write_ring(results: Results, paths: Iterable[str | Path]) -> None:
    """Each file gets the table of its name. No long table is ever whole in memory."""
    write_in_parts(paths, _in_parts(results))


def _in_parts(results: Results) -> Mapping[str, Iterable[pd.DataFrame]]:
    # Not by `results.table`, which would keep the inputs in memory beside the curves.
    assumed = Assumed.of(results.region, TABLES["inputs"].read(results.source("inputs")))
    config, floods = results.config, results.floods
    if floods:
        ring = prior_ring(results)
    else:
        flood, region = stand_in(results.region)
        curves, floods = {"": flood.fit.curve}, {"": flood}
        ring = Ring.of(region, bare_outcomes(results), curves, failure_modes(config))
        system = config.system.model_copy(update={"method": "quadrature", "checks": []})
        config = config.model_copy(update={"system": system})
    ring, tables = _combined(results, ring, config, floods, assumed)
    if not results.floods:
        tables = without_floods(tables, results.region) | {"loads": TABLES["loads"].of_rows([])}
    return {**long_tables(ring), **{name: [table] for name, table in tables.items()}}


def _combined(
    results: Results, ring: Ring, config: Config, floods: Mapping[str, Flood], assumed: Assumed
) -> tuple[Ring, Tables]:
    """The ring with its evidence, and all its tables but the long ones."""
    if not ring.stacks:
        reasons = "".join(f"\n{s}, {m}: {text}" for s, m, text in _section_notes(ring)[:20])
        raise InputError(f"No mechanism could be assessed at any section of {ring.name}.{reasons}")
    region, fits = results.region, floods[ring.floods.reference].fits
    level, varying = _held_level(ring, config.hindcast, region), config.varies_by_flood
    before, heard = ring, Hearing(results, ring) if config.evidence and results.floods else None
    ring = before.given_evidence(heard.evidence) if heard else before
    tables = ring_tables(ring, config, fits, assumed)
    held = before if level is None else _held_part(before, config.hindcast)
    level = level if held.stacks else None
    tables |= hindcast_tables(held, level, region.incidents)
    tables |= dependence_tables(ring, floods)
    tables["ring_parts"] = part_table(ring, region.assumed, assumed.loaded)
    tables["piezometers"] = piezometer_table(ring.name, heard)
    tables["history"] = TABLES["history"].of_rows([])
    if results.floods:
        tables["history"] = history_table(results, before, ring, heard)
        tables["ring"]["record_survival_probability"] = ring_survival(tables["history"])
    if heard:
        tables["ring"]["prior_annual_probability"] = before.annual
    tables |= risk_tables(ring, results.consequences)
    tables["levels"] = level_table(ring, region.ratings)
    general = general_warnings(region, (floods[name] for name in sorted(floods)))
    general += dependence_warnings(ring, tables["dependence"])
    general += (text for own in results.losses for text in _of_the_floods(ring, own))
    notes = [("", "", text) for text in general] + _section_notes(ring) + breach_notes(ring)
    notes += evidence_notes(heard) if heard else ()
    notes += _beyond_the_model(ring.name, extension(tables["levels"], tables["sections"]))
    return ring, tables | {
        "verdict": verdict_table(tables, config.standard),
        "schemes": scheme_table(ring, tables["mechanisms"]),
        "updating": updating_table(held, level, region.incidents, varying),
        "drilling": drilling_table(ring, tables["sections"], assumed, varying),
        "warnings": TABLES["warnings"].of_rows([*notes, *_disagreements(tables["ring_methods"])]),
    }


def _held_level(ring: Ring, held: Hindcast | None, region: Region) -> float | None:
    """The hindcast's level at the ring's own gauge, if that flood passed this ring."""
    if not (held and held.gauge and held.gauge in set(ring.layout.gauge)):
        return None
    level = held.level_m
    if held.discharge_m3_s is not None:
        level = region.ratings[held.gauge].level_at(held.discharge_m3_s)
    return float(ring.floods.at_reference(held.gauge, level))


def _held_part(ring: Ring, held: Hindcast | None) -> Ring:
    """A flood on one river says nothing of the sections on another."""
    return ring.bank_of(held.gauge) if held and held.gauge else ring


def _beyond_the_model(ring: str, beyond: Extension) -> list[Note]:
    remedy = "The levels there are an extension: add such floods to levels.csv."
    if beyond.is_notable:
        text = f"of its annual probability, {beyond.in_words} of the river model"
    elif beyond.sections:
        text = (
            f"at {len(beyond.sections)} section(s), first {beyond.sections[0]}, a tenth or more of "
            "the annual probability comes from floods beyond those of the river model"
        )
    else:
        return []
    return [("", "", f"{ring}: {text}. {remedy}")]


def _of_the_floods(ring: Ring, losses: Losses) -> list[str]:
    texts = list(losses.warnings)
    if (above := share_above(ring, losses.consequences)) > _BEYOND_THE_LEVELS:
        texts.append(
            f"{above:.0%} of the breaches come in floods above the highest that was simulated, and "
            "get its consequences, which are too low. Add a higher one to flooding.levels."
        )
    return [f"{ring.name}: {text}" for text in texts]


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
