"""Correlation between two quantities at one point."""

from collections.abc import Iterable, Mapping
from itertools import combinations

from ringdike.errors import InputError, suggest
from ringdike.inputs.soil.columns import SOIL_PROPERTIES
from ringdike.inputs.tables.table import Row, Table
from ringdike.inputs.values.quantities import without_count
from ringdike.model.quantity import Quantity
from ringdike.reliability.correlation import mixing_matrix

Pairs = dict[tuple[str, str], Row]


class CrossCorrelation:
    """The rows of cross_correlation.csv, of which the most specific applies to a pair."""

    def __init__(self, table: Table, known: set[str] | None) -> None:
        self.table = table
        self.used: set[int] = set()
        first: dict[frozenset[str], Row] = {}
        for row in [row for row in table.rows if row.sound]:
            for column in ("first", "second"):
                name = row[column]
                if known is not None and not {name, without_count(name)} & known:
                    table.error(row, column, f"unknown quantity '{name}'", suggest(name, known))
            earlier = first.setdefault(frozenset((row["first"], row["second"])), row)
            if row["first"] == row["second"]:
                table.error(row, "second", "both names are the same", "Name two quantities.")
            elif earlier is not row:
                table.error(row, "first", f"this pair is also in row {earlier.line}", "Keep one.")
            if abs(row["rho"]) == 1:
                table.error(row, "rho", "a correlation cannot be ±1", "Use ±0.99 at most.")
        self.rows = [row for row in table.rows if row.sound]

    def pairs(self, cases: Iterable[Mapping[str, Quantity]]) -> Pairs:
        """The correlated pairs in any of a section's scenarios, each with its row."""
        found: Pairs = {}
        for quantities in cases if self.rows else ():
            uncertain = {name: q for name, q in quantities.items() if q.sd > 0}
            pairs = {
                (a, b): row
                for a, b in combinations(sorted(uncertain), 2)
                if (row := self.row(a, b))
            }
            self.used |= {row.line for row in pairs.values()}
            pairs = {pair: row for pair, row in pairs.items() if row["rho"] != 0}
            for group in connected(pairs):
                self.check_possible(group, uncertain)
            found |= pairs
        return dict(sorted(found.items()))

    def row(self, a: str, b: str) -> Row | None:
        fits = [(max(fit(row, a, b), fit(row, b, a)), row) for row in self.rows]
        best = max(score for score, _ in fits)
        chosen, *tied = [row for score, row in fits if score == best]
        for row in tied if best else ():
            message = f"row {chosen.line} also correlates {a} with {b}"
            self.table.error(row, "first", message, "Name both quantities in full.")
        return chosen if best else None

    def check_possible(self, pairs: Pairs, quantities: Mapping[str, Quantity]) -> None:
        names = sorted({name for pair in pairs for name in pair})
        variables = {name: quantities[name].random_variable() for name in names}
        try:
            mixing_matrix(variables, {pair: row["rho"] for pair, row in pairs.items()})
        except InputError as error:
            rows = dict(sorted({row.line: row for row in pairs.values()}.items()))
            message = f"no joint distribution fits row(s) {', '.join(map(str, rows))}"
            self.table.error(rows[min(rows)], "rho", message, str(error))

    def warn_of_idle_rows(self) -> None:
        for row in self.rows:
            if row.line not in self.used:
                remedy = "It needs both quantities to be uncertain at one section."
                self.table.warn(row, None, "this correlation applies nowhere", remedy)


def fit(row: Row, a: str, b: str) -> int:
    """How specifically a row names this pair; 0 if it does not. Two properties share a soil."""
    bare = row["first"] in SOIL_PROPERTIES and row["second"] in SOIL_PROPERTIES
    if bare and a.rpartition(".")[0] != b.rpartition(".")[0]:
        return 0
    return naming(row["first"], a) * naming(row["second"], b)


def naming(key: str, name: str) -> int:
    general = without_count(name)
    return {general.rpartition(".")[2]: 1, general: 2, name: 3}.get(key, 0)


def connected(pairs: Pairs) -> list[Pairs]:
    """The pairs in groups that share no quantity."""
    groups: list[set[str]] = []
    for pair in map(set, pairs):
        joined = pair.union(*(group for group in groups if group & pair))
        groups = [*(group for group in groups if not group & pair), joined]
    return [{pair: row for pair, row in pairs.items() if pair[0] in group} for group in groups]
