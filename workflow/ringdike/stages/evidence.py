"""The ring's history, gathered from its gauge records and its tables, and what it teaches."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ringdike.arrays import Array
from ringdike.inputs.dike.history import year_of
from ringdike.model.curve import Outcome
from ringdike.model.history import DURATION, PASSING_LOADS, Survived
from ringdike.model.region import Incident
from ringdike.results.store import Results
from ringdike.results.stored import PAST
from ringdike.results.wording import label
from ringdike.ring.combine import Ring
from ringdike.ring.evidence.applied import Evidence
from ringdike.ring.evidence.held import Floods, Held, most_proven
from ringdike.ring.evidence.lesson import Lesson
from ringdike.ring.evidence.observations import RAREST, Observation, observed, trouble
from ringdike.ring.stack import Stack
from ringdike.ring.stretches import Stretch
from ringdike.stages.past import unobserved
from ringdike.stages.piezometers import Responses, compare

Key = tuple[str, str]
"""A section and a mechanism."""


def recorded_floods(results: Results) -> Iterator[tuple[str, Array, Array]]:
    """Each section with the years and the water levels of the gauged floods after it was built."""
    records, built = {}, results.region.history.built
    for name, flood in results.floods.items():
        peaks = {p.year: p.value for p in flood.annual_maxima if p.is_reached and not p.historic}
        records[name] = np.array(list(peaks), dtype=int), np.array(list(peaks.values()))
    for place in results.region.layout:
        years, levels = records[place.gauge]
        after = years > built.get(place.section, 0)
        yield place.section, years[after], place.relation.level_at(levels[after])


class Hearing:
    """Of a ring without evidence. `notes` say what could not be used, and why."""

    def __init__(self, results: Results, ring: Ring) -> None:
        assert results.config.evidence
        self.results, self.ring, self.asked = results, ring, results.config.evidence
        self.history, self.varying = results.region.history, results.config.varies_by_flood
        self.rows = {row.section: row for row in ring.rows}
        self.record = {
            name: dict(zip(years.tolist(), levels, strict=True))
            for name, years, levels in recorded_floods(results)
        }
        self._pasts: dict[str, dict[str, dict[str, Outcome]]] = {}
        self.survived: dict[str, list[Survived]] = {name: [] for name in self.rows}
        for own in self.history.survived:
            self.survived[own.section].append(own)
        self.notes: dict[Key, list[str]] = {}
        self.responses: dict[str, Responses] = {}
        self.failed: set[Key] = set()
        self.observations = [*self._piezometers(), *self._trouble()]

    @cached_property
    def evidence(self) -> Evidence:
        lessons = {}
        for name, stack in self.ring.stacks.items():
            stretches = [observed(own, self.observations) for own in stack.stretches]
            held = {key: own for stretch in stretches for key, own in self._held(name, stretch)}
            if held:
                lessons[name] = Lesson(Stack(stretches), held, self.varying)
        return Evidence(self.observations, lessons)

    def _note(self, key: Key, text: str) -> None:
        if text not in self.notes.setdefault(key, []):
            self.notes[key].append(text)

    def _piezometers(self) -> Iterator[Observation]:
        for own in self.history.piezometers:
            place = self.results.section(own.section), self.rows[own.section].dike
            seen, self.responses[own.name] = compare(
                own, *place, self.asked.response_error, self.varying
            )
            yield seen

    def _trouble(self) -> Iterator[Observation]:
        for site in (own for own in self.results.region.incidents if own.section):
            assert site.section
            name, year = self._seen_as(site), year_of(site)
            floods = [own for own in self.survived[site.section] if year and own.year == year]
            levels = [
                site.level_m,
                *(own.level_m for own in floods),
                self.record[site.section].get(year),
            ]
            level = next((own for own in levels if own is not None), None)
            outcome = (
                self._then(site.section, name, floods[0] if floods else None) if name else None
            )
            stretch = self.ring.damage.stretch(self.rows[site.section], name, outcome)
            if stretch is None:
                why = "no mechanism that is assessed there stands for it"
            elif 0 < year <= self.history.built.get(site.section, 0) and not floods:
                why = "the section was built or changed since"
            elif level is None:
                why = "it has no level, and the record has none for its date"
            else:
                self.failed.add((site.section, name))
                if stretch.curve.beta_at(level) > RAREST:
                    self._note(
                        (site.section, ""),
                        f"the model finds '{site.kind}' next to impossible, so check the inputs",
                    )
                yield trouble(stretch, site.chainage_m, level, self.varying)
                continue
            self._note((site.section, ""), f"'{site.kind}' is no evidence, since {why}")

    def _seen_as(self, site: Incident) -> str:
        """The mechanism or sign that its kind names. A mechanism with a sign is seen as that."""
        kind = site.kind.lower().replace("_", " ")
        for name, traits in self.ring.traits.items():
            if (traits.seen_as or label(name).lower()) in kind:
                return traits.sign or name
        return ""

    def _then(self, section: str, name: str, flood: Survived | None) -> Outcome | None:
        """The section as it was in this flood."""
        now = self.ring.outcomes[section].get(name)
        if not (flood and flood.values):
            return now
        if section not in self._pasts:
            self._pasts[section] = {
                key: {mode: outcome.without_drawings() for mode, outcome in own.items()}
                for key, own in self.results.stored(PAST, section).items()
            }
        return self._pasts[section][flood.key].get(name, now)

    def _held(self, name: str, stretch: Stretch) -> Iterator[tuple[Key, Held]]:
        """By section and scenario."""
        key, states = (stretch.section, name), list(self._states(name, stretch))
        for branch, case in stretch.cases:
            history = [
                Floods(then.curve, levels, own.breach_probability)
                for own, levels in states
                for scenario, then in own.cases
                if scenario.name == branch.name
            ]
            if held := most_proven(history, case.curve, self.varying):
                yield (stretch.section, branch.name), held
            elif history:
                self._note(
                    key, "the floods may have been held by luck, and prove nothing that lasts"
                )

    def _states(self, name: str, now: Stretch) -> Iterator[tuple[Stretch, Array]]:
        """The stretch as it was, with the levels that it held in that state."""
        section, key = now.section, (now.section, name)
        row, outcome = self.rows[section], self.ring.outcomes[section][name]
        if outcome.renewed or any(own.group == "wind" for own in outcome.branches):
            return
        if key in self.failed:
            self._note(key, "it has failed here, so other floods that it held are not counted")
            return
        plain, by_year = [], dict(self.record[section] if self.asked.survived == "record" else {})
        for flood in self.survived[section]:
            then, hours = self._then(section, name, flood), dict(flood.values).get(DURATION)
            if self._lacks_loads(name, now, flood):
                continue
            ring = self.ring.damage if flood.undamaged else self.ring
            if (
                then is outcome
                and ring is self.ring
                and hours is None
                and not self._loads(name, now)
            ):
                if flood.year:  # the same flood counts once
                    by_year[flood.year] = flood.level_m
                else:
                    plain.append(flood.level_m)
            elif stretch := ring.stretch(row, name, then, hours):
                yield (
                    observed(stretch, self.observations),
                    np.array([min(flood.level_m, row.crest_m)]),
                )
        if (levels := [*by_year.values(), *plain]) and not self._lacks_loads(name, now, None):
            yield now, np.minimum(levels, row.crest_m)

    def _lacks_loads(self, name: str, stretch: Stretch, flood: Survived | None) -> bool:
        if lacking := self._loads(name, stretch, flood):
            text = (
                f"a flood in which {' and '.join(lacking)} was not observed proves nothing for it"
            )
            self._note((stretch.section, name), text)
        return bool(lacking)

    def _loads(self, name: str, stretch: Stretch, flood: Survived | None = None) -> list[str]:
        read = self._reads.get(stretch.section, {})
        names = {own for part in name.split(" & ") for own in read.get(part, ())}
        if names.isdisjoint(PASSING_LOADS):
            return []
        return unobserved(
            self.results.section(stretch.section), names, flood, stretch.curve.variables
        )

    @cached_property
    def _reads(self) -> dict[str, dict[str, set[str]]]:
        """By section and mechanism, the passing loads that it reads."""
        inputs, found = self.results.table("inputs"), dict[str, dict[str, set[str]]]()
        for row in inputs[inputs.quantity.isin(PASSING_LOADS)].itertuples():
            for reader in row.read_by.split("; "):
                found.setdefault(row.section, {}).setdefault(reader, set()).add(row.quantity)
        return found
