"""A results folder, read on demand."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from ringdike.errors import InputError, Problem
from ringdike.section import Section
from ringdike.storage import TABLES, UNFINISHED, file_key, read_json

Stored = dict[str, Any]

TEXT_COLUMNS = (
    *("ring", "dike", "section", "gauge", "mechanism", "governing_mechanism", "family"),
    *("variable", "quantity", "distribution", "unit", "method", "kind", "grade", "status"),
    *("source", "file", "row", "column", "note", "warning", "scenario", "change", "soil"),
    *("danger_mechanism", "plan", "measure", "criterion", "verdict", "advice"),
)


class Results:
    """Tables and stored files are shared between callers: copy one before changing it."""

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder)
        self._tables: dict[str, pd.DataFrame] = {}
        self._rows: dict[str, Any] = {}
        self._sections: dict[str, Section] = {}

    @classmethod
    def opened(cls, folder: Path) -> "Results":
        """A folder that a run has finished."""
        needed = (
            "work/assessment.json",
            "inputs/config.yaml",
            *(f"tables/{n}.csv" for n in TABLES),
        )
        if (folder / UNFINISHED).exists():
            message = "a run stopped while it replaced these results"
            raise InputError(Problem(str(folder), message, "Give its command again."))
        for name in needed:
            if not (folder / name).is_file():
                remedy = "Give the folder that `ringdike run` wrote, or finish that run."
                raise InputError(
                    Problem(str(folder), f"these are no whole results: {name} is missing", remedy)
                )
        return cls(folder)

    @cached_property
    def settings(self) -> Stored:
        """The resolved configuration, without the keys that have no value."""
        return yaml.safe_load((self.folder / "inputs/config.yaml").read_text(encoding="utf-8"))

    @cached_property
    def software(self) -> dict[str, str]:
        return read_json(self.folder / "work/software.json")

    def outcomes(self, section: str) -> dict[str, Stored]:
        return self._stored("fragility", section)["mechanisms"]

    def table_file(self, name: str) -> Path:
        return self.folder / "tables" / f"{name}.csv"

    def table(self, name: str, **equal: str) -> pd.DataFrame:
        """A table, or those of its rows that have the given value in each given column."""
        if name not in self._tables:
            self._tables[name] = read_table(self.table_file(name))
        table = self._tables[name]
        if "section" in equal:  # asked for every section in turn, so grouped once
            if name not in self._rows:
                self._rows[name] = table.groupby("section").indices
            table = table.iloc[self._rows[name].get(equal.pop("section"), [])]
        for column, value in equal.items():
            table = table[table[column] == value]
        return table

    @cached_property
    def assessment(self) -> Stored:
        return read_json(self.folder / "work" / "assessment.json")

    @cached_property
    def floods(self) -> dict[str, Stored]:
        """Of the gauges that sections use, by name."""
        used = sorted(set(self.table("sections").gauge) - {""}, key=file_key)
        return {gauge: self._stored("floods", gauge) for gauge in used}

    @cached_property
    def mechanisms(self) -> list[str]:
        return list(self.table("mechanisms").mechanism.unique())

    def section(self, name: str) -> Section:
        if name not in self._sections:
            self._sections[name] = Section.from_dict(self._stored("sections", name))
        return self._sections[name]

    def curves(self, section: str) -> dict[str, Stored]:
        """The stored fragility curve of each failure mechanism that has one at this section.

        With scenarios it is that of the likeliest, whose strata the figures show.
        """
        outcomes = self.outcomes(section)
        return {
            name: _likeliest(outcome)
            for name, outcome in outcomes.items()
            if name in self.mechanisms and outcome["curve"]
        }

    def _stored(self, folder: str, name: str) -> Stored:
        return read_json(self.folder / "work" / folder / f"{file_key(name)}.json")


def _likeliest(outcome: Stored) -> Stored:
    branches = [branch for branch in outcome.get("branches", ()) if branch["curve"]]
    return max(branches, key=lambda branch: branch["probability"], default=outcome)["curve"]


def text_columns(table: str) -> tuple[str, ...]:
    """`not_assessed` is a list of names in sections.csv, but a count in ring.csv."""
    return (*TEXT_COLUMNS, "not_assessed") if table == "sections" else TEXT_COLUMNS


def read_table(path: Path) -> pd.DataFrame:
    """Names such as 007, 1E5 and NA stay text. Empty text is "", and an empty number NaN."""
    text = dict.fromkeys(text_columns(path.stem), str)
    table = pd.read_csv(path, dtype=text, keep_default_na=False, na_values=[""], encoding="utf-8")
    return table.fillna({column: "" for column in text if column in table})
