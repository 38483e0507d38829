"""Parameters, and which row of parameters.csv applies to a section."""

import math
from dataclasses import dataclass

from ringdike.errors import closest, suggest
from ringdike.inputs.schemas import SECTIONS
from ringdike.inputs.soil.subsoil import check_direction
from ringdike.inputs.tables.cells import CellError, Limits
from ringdike.inputs.tables.table import Row, Table
from ringdike.inputs.values.quantities import Entry, read_entry
from ringdike.inputs.values.spreads import Spreads
from ringdike.model.parameters import UNKNOWN
from ringdike.model.quantity import Input


@dataclass(frozen=True)
class Scope:
    """Where a value holds: one section, a reach of a dike, a dike, or the ring; and there perhaps
    in one subsoil scenario only."""

    section: str | None = None
    dike: str | None = None
    start: float = -math.inf
    end: float = math.inf
    scenario: str | None = None

    def holds(self, section: Row) -> bool:
        return (
            self.section in (None, section["section"])
            and self.dike in (None, section["dike"])
            and self.start <= section["chainage_m"] <= self.end
        )

    def beats(self, other: "Scope", chainage: float) -> bool:
        """Of two scopes that hold a section: this lies inside the other, or starts at its end."""
        if bool(self.scenario) != bool(other.scenario):
            return bool(self.scenario)
        if self.section or other.section:
            return not other.section
        if not (self.dike and other.dike):
            return bool(self.dike)
        inside = other.start <= self.start and self.end <= other.end and self != other
        return inside or self.start == chainage == other.end


def scope_of(row: Row) -> Scope:
    start = -math.inf if row["from_m"] is None else row["from_m"]
    end = math.inf if row["to_m"] is None else row["to_m"]
    return Scope(row["section"], row["dike"], start, end, row["scenario"])


Known = dict[str, Input]
Setting = tuple[str, Scope, Entry]


def read_settings(
    parameters: Table, sections: Table, spreads: Spreads, known: Known
) -> list[Setting]:
    """Every value given to a parameter, in parameters.csv or in a column of sections.csv."""
    check_direction(parameters)
    settings = []
    for row in parameters.rows:
        name = row["parameter"]
        check_scope(parameters, row, sections)
        if name is None or not check_value(parameters, row, known):
            continue
        entry = read_entry(parameters, row, "value", known.get(name, UNKNOWN), spreads)
        if entry and row.sound:
            settings.append((name, scope_of(row), entry))
    for row in sections.rows:
        for name in sorted(set(row.values) - set(SECTIONS.columns)):
            entry = read_entry(sections, row, name, known.get(name, UNKNOWN), spreads)
            if entry and row["section"] and row.sound:
                settings.append((name, Scope(row["section"]), entry))
    return settings


def check_value(parameters: Table, row: Row, known: Known) -> bool:
    name = row["parameter"]
    if name in SECTIONS.columns or not name:
        remedy = "A section's place and levels belong in the table of sections."
        parameters.error(row, "parameter", f"'{name}' cannot be a parameter", remedy)
        return False
    if name == "wind_direction_deg":
        parameters.error(row, "parameter", f"'{name}' cannot be a parameter", "Use wind.csv.")
        return False
    if name not in known:
        meant = closest(name, known)
        remedy = f"Did you mean '{meant}'?" if meant else "Check its name."
        parameters.warn(row, "parameter", f"no listed mechanism uses '{name}'", remedy)
    try:
        Limits.of(known.get(name, UNKNOWN)).check(*(row["value"].values if row["value"] else ()))
    except CellError as error:
        parameters.error(row, "value", f"{name}: {error.message}", error.remedy)
        return False
    return True


def check_scope(parameters: Table, row: Row, sections: Table) -> None:
    if row["dike"] is None and (row["from_m"], row["to_m"]) != (None, None):
        parameters.error(row, "dike", "a chainage needs a dike", "Fill it in.")
    name = row["section"]
    if name and sections.rows and sections.lacks("section", name):
        message = f"'{name}' is not in {sections.file}"
        parameters.error(row, "section", message, suggest(name, sections.names("section")))


def parameters_of(section: Row, settings: list[Setting], scenario: str = "") -> dict[str, Entry]:
    """The most specific value of each parameter at the section's chainage."""
    rivals: dict[str, list[tuple[Scope, Entry]]] = {}
    for name, scope, entry in settings:
        if scope.scenario in (None, scenario) and scope.holds(section):
            rivals.setdefault(name, []).append((scope, entry))
    chosen = {}
    for name, candidates in rivals.items():
        if name in section.edited:
            candidates = [own for own in candidates if own[1].row is section] or candidates
        best, *tied = [
            entry
            for scope, entry in candidates
            if not any(other.beats(scope, section["chainage_m"]) for other, _ in candidates)
        ]
        for entry in tied:
            message = (
                f"{name} is also set in {best.table.file}, row {best.row.line}, "
                "and neither is the more specific"
            )
            entry.table.error(entry.row, entry.column, message, "Remove one, or narrow its scope.")
        chosen[name] = best
    return chosen


def check_scenarios(parameters: Table, subsoil: Table) -> None:
    for row in parameters.rows:
        if (name := row["scenario"]) and subsoil.readable and name not in subsoil.names("scenario"):
            message = f"there is no scenario '{name}' in {subsoil.file}"
            parameters.error(row, "scenario", message, suggest(name, subsoil.names("scenario")))


def warn_of_idle_rows(parameters: Table, settings: list[Setting], used: set[int]) -> None:
    """`used` holds the lines of parameters.csv that some section takes a value from."""
    for name, scope, entry in settings:
        if entry.table is parameters and scope != Scope() and entry.row.line not in used:
            remedy = "A value applies where a section's own chainage lies in its scope."
            parameters.warn(entry.row, None, f"this {name} applies to no section", remedy)
