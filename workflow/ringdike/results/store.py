"""Results as the later stages and the report read them, wherever they are kept."""

import io
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import IO, Any, TypeVar

import pandas as pd

from ringdike import __version__
from ringdike.config.keys import Config
from ringdike.loads.flood_curve import FloodCurve
from ringdike.model.curve import Curve, Outcomes
from ringdike.model.flood import Flood
from ringdike.model.flooding import Losses
from ringdike.model.region import Consequence, Region
from ringdike.model.section import Section
from ringdike.results.stored import CURVES, FLOODS, LOSSES, SECTIONS, Kind
from ringdike.results.tables import TABLES
from ringdike.support.files import file_key, writing
from ringdike.support.shown_units import Units

Row = dict[str, Any]
"""Of a table, by column."""
Tables = dict[str, pd.DataFrame]
_Content = TypeVar("_Content")


class Results(ABC):
    """Tables and stored objects are shared between callers: copy one before changing it."""

    def __init__(self, config: Config, region: Region) -> None:
        self.config, self.region = config, region
        self._tables: Tables = {}
        self._rows: dict[str, Any] = {}
        self._arrays: dict[str, dict[str, Any]] = {}
        self._sections: dict[str, Section] = {}

    @abstractmethod
    def stored(self, kind: Kind[_Content], name: str) -> _Content:
        """What is kept for one section or gauge."""

    @abstractmethod
    def source(self, table: str) -> Path | IO[str] | None:
        """Its CSV; None if these results have no such table."""

    def input_file(self, path: Path) -> Path:
        """Where one that the configuration names is found."""
        return path

    @property
    def logo(self) -> Path | None:
        return self.config.report.logo and self.input_file(self.config.report.logo)

    @property
    def units(self) -> Units:
        return Units(self.config.units)

    @cached_property
    def software(self) -> dict[str, str]:
        """The versions that computed these results."""
        return {"ringdike": __version__}

    def table(self, name: str, **equal: str) -> pd.DataFrame:
        """A table, or those of its rows that have the given value in each given column."""
        if name not in self._tables:
            self._tables[name] = TABLES[name].read(self.source(name))
        table = self._tables[name]
        if "section" in equal:
            table = table.iloc[self._of_section(name, equal.pop("section"))]
        for column, value in equal.items():
            table = table[table[column] == value]
        return table

    def _of_section(self, name: str, section: str) -> Any:
        """Asked for every section in turn, so grouped once."""
        if name not in self._rows:
            self._rows[name] = self.table(name).groupby("section").indices
        return self._rows[name].get(section, [])

    def columns(self, name: str, section: str) -> dict[str, Any]:
        """One section's part of a table as arrays, which is many times quicker than a DataFrame."""
        if name not in self._arrays:
            self._arrays[name] = {key: own.to_numpy() for key, own in self.table(name).items()}
        rows = self._of_section(name, section)
        return {key: own[rows] for key, own in self._arrays[name].items()}

    def rows(self, name: str, section: str) -> list[Row]:
        """The same, row by row."""
        columns = self.columns(name, section)
        cells = zip(*(own.tolist() for own in columns.values()), strict=True)
        return [dict(zip(columns, own, strict=True)) for own in cells]

    @cached_property
    def floods(self) -> dict[str, Flood]:
        """Of the gauges that sections use, by name."""
        return {
            name: self.stored(FLOODS, name) for name in sorted(self.region.gauges, key=file_key)
        }

    @property
    def flood_curves(self) -> dict[str, FloodCurve]:
        return {gauge: flood.fit.curve for gauge, flood in self.floods.items()}

    @cached_property
    def losses(self) -> list[Losses]:
        """Of each ring, if its floods were simulated."""
        rings = sorted({place.ring for place in self.region.layout}) if self.config.flooding else []
        return [self.stored(LOSSES, name) for name in rings]

    @cached_property
    def consequences(self) -> dict[str, Consequence]:
        """By section. What is typed wins over what is simulated."""
        found = {name: own for ring in self.losses for name, own in ring.consequences.items()}
        for name, typed in self.region.consequences.items():
            found[name] = typed.completed_by(found[name]) if name in found else typed
        return found

    @cached_property
    def mechanisms(self) -> list[str]:
        return list(self.table("mechanisms").mechanism.unique())

    @cached_property
    def quantities(self) -> set[str]:
        """The names of all inputs."""
        return set(self.table("inputs").quantity.unique())

    def section(self, name: str) -> Section:
        if name not in self._sections:
            self._sections[name] = self.stored(SECTIONS, name)
        return self._sections[name]

    def outcomes(self, section: str) -> Outcomes:
        return self.stored(CURVES, section)

    def curves(self, section: str) -> dict[str, Curve]:
        """Of each failure mechanism that has one at this section. With scenarios it is that of the
        likeliest, whose strata the figures show."""
        found = {name: outcome.likeliest for name, outcome in self.outcomes(section).items()}
        return {name: curve for name, curve in found.items() if curve and name in self.mechanisms}


class InMemory(Results):
    """Its tables are kept as the text that a folder would hold, so both give the same numbers."""

    def __init__(
        self, config: Config, region: Region, kept: Mapping[tuple[Kind[Any], str], Any]
    ) -> None:
        super().__init__(config, region)
        self.kept, self.texts = kept, dict[str, str]()

    def stored(self, kind: Kind[_Content], name: str) -> _Content:
        return self.kept[kind, name]

    def source(self, table: str) -> IO[str] | None:
        return io.StringIO(self.texts[table], newline="") if table in self.texts else None

    def add(self, tables: Tables) -> None:
        self.texts |= {name: TABLES[name].to_csv(table) for name, table in tables.items()}


def write_tables(paths: Iterable[str | Path], tables: Tables) -> None:
    """Each file gets the table of its name."""
    write_in_parts(paths, {name: [table] for name, table in tables.items()})


def write_in_parts(
    paths: Iterable[str | Path], parts: Mapping[str, Iterable[pd.DataFrame]]
) -> None:
    for path in map(Path, paths):
        name = path.name.partition(".")[0]
        with writing(path) as file:
            TABLES[name].write(parts[name], file)
