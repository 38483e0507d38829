"""The description of a result table, which writes it, reads it and gives its part of the manual."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Column:
    name: str
    kind: Literal["text", "number", "count", "yes or no"]
    unit: str
    meaning: str


def text(name: str, meaning: str) -> Column:
    return Column(name, "text", "", meaning)


def number(name: str, unit: str, meaning: str) -> Column:
    return Column(name, "number", unit, meaning)


def count(name: str, meaning: str) -> Column:
    return Column(name, "count", "", meaning)


def flag(name: str, meaning: str) -> Column:
    return Column(name, "yes or no", "", meaning)


@dataclass(frozen=True)
class ResultTable:
    """`stage` is the rule that makes it. `more` says what its further columns are, if the
    assessment decides on those. A region's rows come ring by ring, unless `along_the_dikes`.

    A folder without an `essential` table holds no results. Any other may come from a later release.
    """

    name: str
    stage: str
    meaning: str
    columns: tuple[Column, ...]
    more: str = ""
    along_the_dikes: bool = False
    essential: bool = False

    @property
    def headings(self) -> list[str]:
        return [column.name for column in self.columns]

    def of_kind(self, kind: str) -> list[str]:
        return [column.name for column in self.columns if column.kind == kind]

    def of_rows(self, rows: Iterable[Sequence[object]]) -> "pd.DataFrame":
        """Each has a value for every column, in their order."""
        import pandas as pd

        return pd.DataFrame(list(rows), columns=self.headings)

    def to_csv(self, table: "pd.DataFrame", header: bool = True) -> str:
        """A column that is not described is a fault; one that is not given stays empty."""
        from ringdike.results.csv_text import csv_text

        further = [name for name in table.columns if name not in self.headings]
        if further and not self.more:
            raise ValueError(f"the table {self.name} has no column {further[0]}")
        whole = table.reindex(columns=[*self.headings, *further])
        return csv_text(whole, header)

    def write(self, parts: Iterable["pd.DataFrame"], file: IO[str]) -> None:
        """The same text, of a table that comes in parts."""
        parts = iter(parts)
        file.write(self.to_csv(next(parts, self.of_rows([]))))
        file.writelines(self.to_csv(part, header=False) for part in parts)

    def read(self, source: Path | IO[str] | None) -> "pd.DataFrame":
        """Names such as 007, 1E5 and NA stay text. Empty text is "", and an empty number NaN. So
        is a column that the source lacks, and without a source there are no rows."""
        import pandas as pd

        texts = self.of_kind("text")
        kinds = dict.fromkeys(texts, str) | dict.fromkeys(self.of_kind("number"), float)
        table = pd.DataFrame()
        if source is not None:
            table = pd.read_csv(source, dtype=kinds, keep_default_na=False, na_values=[""])
        later = {name: "" if name in texts else float("nan") for name in self.headings}
        table = table.assign(**{name: v for name, v in later.items() if name not in table})
        further = [name for name in table.columns if name not in self.headings]
        return table[[*self.headings, *further]].fillna(dict.fromkeys(texts, ""))

    def manual(self) -> str:
        rows = [f"| `{c.name}` | {c.unit or c.kind} | {c.meaning} |" for c in self.columns]
        rows += [f"| Further columns | | {self.more} |"] * bool(self.more)
        head = [f"### {self.name}.csv", "", self.meaning, "", "| Column | Unit | Meaning |"]
        return "\n".join([*head, "|---|---|---|", *rows])
