"""One ring's part of a run, read as if it were all the results."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from ringdike.config.keys import Config
from ringdike.results.store import Results
from ringdike.results.stored import REGION, Kind
from ringdike.results.tables import TABLES
from ringdike.runtime.parts import Part

_Content = TypeVar("_Content")


class RingResults(Results):
    """It opens nothing that changes with another ring, so an edit there reruns none of its jobs.
    `settings` are the rule's keys of the configuration."""

    def __init__(self, key: str, settings: Mapping[str, Any]) -> None:
        self.part = Part(key)
        super().__init__(Config.part(settings), REGION.read(self.part.folder / "assessment.json"))

    def stored(self, kind: Kind[_Content], name: str) -> _Content:
        return kind.read(kind.path(name))

    def source(self, table: str) -> Path:
        if table == "inputs":
            return self.part.folder / "inputs.csv"
        of_the_region = TABLES[table].stage == "ingest_tables"
        return Path("tables", f"{table}.csv") if of_the_region else self.part.table(table)
