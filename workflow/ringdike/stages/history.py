"""The tables of a ring's history: the record against the model, and the evidence's effect."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ringdike.model.beta import beta_of
from ringdike.model.curve import Outcome
from ringdike.results.store import Results
from ringdike.results.tables import TABLES
from ringdike.ring.combine import Ring
from ringdike.ring.evidence.record import record_survival
from ringdike.stages.evidence import Hearing, recorded_floods

_PARTS = ("data", "assumed load", "assumed")
_AT_ODDS = 3.0
"""A piezometer is at odds with the model if so many errors lie between it and every sample."""


def history_table(
    results: Results, before: Ring, after: Ring, heard: Hearing | None
) -> pd.DataFrame:
    """A frequency line has no record, and leaves the probability of surviving it empty."""
    floods = {name: levels for name, _, levels in recorded_floods(results)}
    has_record = all(flood.annual_maxima for flood in results.floods.values())
    survival = record_survival(before, floods, results.config.varies_by_flood) if has_record else {}
    notes = heard.notes if heard else {}
    annual = [{("", n): p for n, p in ring.annual_by_mechanism.items()} for ring in (before, after)]
    for own, ring in zip(annual, (before, after), strict=True):
        own |= {(e.stretch.section, e.mechanism): e.annual for e in ring.elements}
    proven = {
        (section, name): held.level
        for name, lesson in after.evidence.lessons.items()
        for (section, _), held in lesson.held.items()
    }

    def row(section: str, name: str) -> tuple[Any, ...]:
        own, key = floods.get(section, ()), (section, name)
        count = len(own) if section else max(map(len, floods.values()))
        past = count, max(own, default=np.nan), survival.get(key, np.nan), proven.get(key, np.nan)
        figures = [each.get(key, np.nan) if heard else np.nan for each in annual]
        return before.name, section, name, *past, *figures, "; ".join(notes.get(key, ()))

    return TABLES["history"].of_rows(row(*key) for key in dict.fromkeys([*annual[0], *notes]))


def ring_survival(history: pd.DataFrame) -> float:
    """Its mechanisms count as independent."""
    return float(history[history.section == ""].record_survival_probability.prod(skipna=False))


def piezometer_table(ring: str, heard: Hearing | None) -> pd.DataFrame:
    rows = []
    for own in heard.history.piezometers if heard else ():
        assert heard
        found = heard.responses[own.name]
        fractiles = *found.fractiles(found.before), *found.fractiles(found.after)
        rows.append(
            (ring, own.section, own.name, own.days, own.response, own.response_sd, *fractiles)
        )
    return TABLES["piezometers"].of_rows(rows)


def evidence_notes(heard: Hearing) -> Iterator[tuple[str, str, str]]:
    """For the warnings. A note that many sections share comes once."""
    sections: dict[tuple[str, str], list[str]] = {}
    for (section, name), texts in heard.notes.items():
        for text in texts:
            sections.setdefault((name, text), []).append(section)
    for (name, text), (first, *others) in sections.items():
        yield first, name, text + f"; the same at {len(others)} more section(s)" * bool(others)
    for own in heard.history.piezometers:
        low, high = heard.responses[own.name].values[[0, -1]]
        error = _AT_ODDS * np.hypot(own.response_sd, heard.asked.response_error)
        if not low - error <= own.response <= high + error:
            text = (
                f"piezometer {own.name} has a response of {own.response:.2f}, but no soil that the "
                f"tables allow gives one outside {low:.2f} to {high:.2f}; correct the ground there"
            )
            yield own.section, "", text
    if (method := heard.results.config.system.method) != "quadrature":
        text = f"only the quadrature can count evidence, so it gives the result, and not {method}"
        yield "", "", f"{heard.ring.name}: {text}."
    if not (heard.observations or heard.evidence.lessons):
        yield "", "", f"{heard.ring.name}: nothing that is given as evidence changes its result."


def part_table(
    ring: Ring, assumed: Collection[str], loaded: Collection[tuple[str, str]]
) -> pd.DataFrame:
    """The `assumed` sections do not rest on data, and neither does a mechanism at a section where
    it is `loaded` by assumption."""
    parts: dict[str, dict[str, dict[str, Outcome]]] = {name: {} for name in _PARTS}
    for element in ring.elements:
        section, mode = element.stretch.section, element.mechanism
        by_load = any((section, name) in loaded for name in mode.split(" & "))
        kind = "assumed" if section in assumed else "assumed load" if by_load else "data"
        parts[kind].setdefault(section, {})[mode] = ring.outcomes[section][mode]
    rows, parts = [], {name: own for name, own in parts.items() if own}
    for name, own in parts.items() if len(parts) > 1 else ():
        part = ring.part(ring.layout[ring.layout.section.isin(own)], outcomes=own)
        rows.append(
            (ring.name, name, len(own), part.annual, beta_of(part.annual), "; ".join(part.stacks))
        )
    return TABLES["ring_parts"].of_rows(rows)
