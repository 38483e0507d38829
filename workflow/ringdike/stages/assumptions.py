"""Which of a ring's inputs are assumed."""

from dataclasses import dataclass

import pandas as pd

from ringdike.model.history import PASSING_LOADS
from ringdike.model.parameters import REPAIR
from ringdike.model.region import Region
from ringdike.ring.planes import FLOOD
from ringdike.ring.to_breach import SECOND_FLOOD


@dataclass(frozen=True)
class Assumed:
    """It holds pairs of a section and a variable. `loaded` are the pairs of a section and a
    mechanism whose own load, such as a drawdown, is assumed."""

    by_section: dict[str, frozenset[str]]
    loaded: set[tuple[str, str]]

    @classmethod
    def of(cls, region: Region, inputs: pd.DataFrame) -> "Assumed":
        rows = inputs[inputs.status == "assumed"]
        stated = [source.status for source in region.sources if source.table == "gauge"]
        floods = {name for name, own in region.modelled.items() if own.status == "assumed"}
        floods |= set(inputs.section) if not stated or "assumed" in stated else set()
        quantities, of_section = rows.quantity.to_numpy(), rows.groupby("section").indices
        found, distinct = {}, dict[frozenset[str], frozenset[str]]()
        for section in {*of_section, *floods}:
            names = frozenset(quantities[of_section.get(section, [])])
            names |= {*[SECOND_FLOOD] * (REPAIR in names), *[FLOOD] * (section in floods)}
            found[section] = distinct.setdefault(names, names)
        loads = rows[rows.quantity.isin(PASSING_LOADS) & (rows["mean"] != 0)].itertuples()
        return cls(found, {(row.section, by) for row in loads for by in row.read_by.split("; ")})

    def __contains__(self, pair: object) -> bool:
        """A variable of one section alone, such as a gate's draw, begins with its name."""
        assert isinstance(pair, tuple)
        section, name = pair
        names = self.by_section.get(section, ())
        return name in names or name.removeprefix(f"{section}.") in names
