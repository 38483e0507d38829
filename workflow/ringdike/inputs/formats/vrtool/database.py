"""What a VRTOOL database (SQLite) says about a trajectory."""

import math
import sqlite3
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ringdike.errors import InputError, Problem
from ringdike.support.limits import MOST_TABLE_ROWS, check_count, check_file

Record = dict[str, Any]
Lines = dict[int, list[tuple[float, float]]]
"""By year, levels with their annual β."""

_REMEDY = "Give a database that VRTOOL wrote; the layout of version 0.1.9 is known."
_COLUMNS = {
    "DikeTrajectInfo": "id traject_name p_max traject_length",
    "SectionData": "id dike_traject_id section_name meas_start meas_end in_analysis crest_height",
    "CharacteristicPointType": "id name",
    "ProfilePoint": "section_data_id profile_point_type_id x_coordinate y_coordinate",
    "WaterlevelData": "section_data_id year water_level beta",
    "Mechanism": "id name",
    "MechanismPerSection": "id section_id mechanism_id",
    "ComputationScenario": "id mechanism_per_section_id scenario_name scenario_probability",
    "ComputationScenarioParameter": "computation_scenario_id parameter value",
    "MechanismTable": "computation_scenario_id year value beta",
}
_OPTIONAL = {
    "DikeTrajectInfo": "a_piping b_piping a_stability_inner b_stability_inner",
    "SectionData": "annual_crest_decline",
}
_TEXT = ("name", "traject_name", "section_name", "scenario_name", "parameter")


@dataclass
class Computation:
    """One scenario of one mechanism. `table` holds crest levels with their β."""

    name: str
    probability: float
    values: dict[str, float] = field(default_factory=dict)
    table: Lines = field(default_factory=dict)


@dataclass
class DikeSection:
    """`points` are by their Dutch code, and `mechanisms` by their name in lower case."""

    row: Record
    points: dict[str, tuple[float, float]] = field(default_factory=dict)
    levels: Lines = field(default_factory=dict)
    mechanisms: dict[str, list[Computation]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return " ".join(str(self.row["section_name"]).split())


def read_database(path: Path) -> tuple[Record, list[DikeSection]]:
    """The trajectory, and its sections in order of chainage."""
    tables = _tables(path)
    if len(tables["DikeTrajectInfo"]) != 1:
        message = f"it holds {len(tables['DikeTrajectInfo'])} trajectories"
        raise InputError(Problem(path.name, message, "Give a database with one."))
    try:
        return tables["DikeTrajectInfo"][0], _joined(tables)
    except KeyError as error:
        message = f"a row refers to the id {error}, which does not exist"
        raise InputError(Problem(path.name, message, _REMEDY)) from None


def _tables(path: Path) -> dict[str, list[Record]]:
    check_file(path)
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            database.row_factory = sqlite3.Row
            database.execute("PRAGMA trusted_schema = OFF")
            listed = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            if missing := sorted(set(_COLUMNS) - {row["name"] for row in listed}):
                raise InputError(Problem(path.name, f"it has no table {missing[0]}", _REMEDY))
            return {name: _rows(database, name, path.name) for name in _COLUMNS}
    except sqlite3.Error as error:
        message = f"cannot be read as a database ({error})"
        raise InputError(Problem(path.name, message, _REMEDY)) from None


def _rows(database: sqlite3.Connection, table: str, file: str) -> list[Record]:
    rows = list(map(dict, database.execute(f"SELECT * FROM {table} LIMIT {MOST_TABLE_ROWS + 1}")))
    check_count(file, len(rows), MOST_TABLE_ROWS, f"rows in {table}")
    for number, row in enumerate(rows, start=1):
        given = [name for name in _OPTIONAL.get(table, "").split() if row.get(name) is not None]
        for column in (*_COLUMNS[table].split(), *given):
            value = row.get(column)
            is_number = isinstance(value, int | float) and math.isfinite(value)
            if value is None or not (is_number or column in _TEXT):
                message = "the cell is empty" if value is None else f"'{value}' is not a number"
                place = f"{file}, table {table}"
                raise InputError(Problem(place, message, "Fill it in.", number, column))
    return rows


def _joined(tables: dict[str, list[Record]]) -> list[DikeSection]:
    def names(table: str) -> dict[int, str]:
        return {row["id"]: str(row["name"]) for row in tables[table]}

    sections = {row["id"]: DikeSection(row) for row in tables["SectionData"]}
    codes, mechanisms = names("CharacteristicPointType"), names("Mechanism")
    for row in tables["ProfilePoint"]:
        point = row["x_coordinate"], row["y_coordinate"]
        sections[row["section_data_id"]].points[codes[row["profile_point_type_id"]]] = point
    for row in tables["WaterlevelData"]:
        line = sections[row["section_data_id"]].levels.setdefault(row["year"], [])
        line.append((row["water_level"], row["beta"]))
    owners = {
        row["id"]: sections[row["section_id"]].mechanisms.setdefault(
            mechanisms[row["mechanism_id"]].lower().replace("_", ""), []
        )
        for row in tables["MechanismPerSection"]
    }
    computations = {}
    for row in tables["ComputationScenario"]:
        computations[row["id"]] = Computation(
            str(row["scenario_name"]), row["scenario_probability"]
        )
        owners[row["mechanism_per_section_id"]].append(computations[row["id"]])
    for row in tables["ComputationScenarioParameter"]:
        values = computations[row["computation_scenario_id"]].values
        values[str(row["parameter"]).lower().strip()] = row["value"]
    for row in tables["MechanismTable"]:
        line = computations[row["computation_scenario_id"]].table.setdefault(row["year"], [])
        line.append((row["value"], row["beta"]))
    return sorted(sections.values(), key=lambda section: section.row["meas_start"])
