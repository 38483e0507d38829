"""A ring against its owner's standard."""

from collections.abc import Mapping

import pandas as pd

from ringdike.config.decisions import Standard
from ringdike.results.tables import TABLES

MEETS, FAILS, UNKNOWN = "meets", "fails", "unknown"


def verdict_table(tables: Mapping[str, pd.DataFrame], standard: Standard | None) -> pd.DataFrame:
    """What was not assessed can only add to a probability, so it leaves a pass in doubt."""
    (ring,), rows = tables["ring"].itertuples(), []
    if standard:
        limit, mechanisms = standard.probability, tables["mechanisms"]
        missing = set(mechanisms.mechanism[mechanisms.status == "not assessed"])
        rows.append(("ring", ring.annual_probability, limit, bool(missing)))
        alone = tables["ring_mechanisms"].set_index("mechanism").annual_probability
        for name, share in standard.budget.items():
            own = [mode for mode in {*alone.index, *missing} if name in mode.split(" & ")]
            rows.append((name, alone.reindex(own).sum(), share * limit, bool(missing & set(own))))
        if highest := standard.individual_risk:
            found = tables["risk"].individual_risk.astype(float).max()
            rows.append(("individual risk", found, highest, bool(missing) or pd.isna(found)))
    return TABLES["verdict"].of_rows(
        (ring.ring, what, value, limit, FAILS if value > limit else UNKNOWN if doubt else MEETS)
        for what, value, limit, doubt in rows
    )
