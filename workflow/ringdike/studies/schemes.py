"""What to do at a section graded B or C: the three schemes of the Anqing study, section 10.5."""

import pandas as pd

from ringdike.results.tables import TABLES
from ringdike.ring.combine import Ring

_SCHEMES = {
    "protection": "Watch the water level, settlement and scour of the bed, and strengthen the "
    "revetment",
    "weight": "Build a berm and a blanket",
    "seepage control": "Watch for boils and the levels in relief wells, and control the seepage",
}
"""In the order of their numbers."""


def scheme_table(ring: Ring, mechanisms: pd.DataFrame) -> pd.DataFrame:
    """A mechanism that no scheme fits has a row without one."""
    rows = []
    for row in mechanisms[mechanisms.grade.isin(["B", "C"])].itertuples():
        remedies = {traits.remedy for traits in ring.traits_of(row.mechanism)}
        fitting: list[tuple[int | None, str]] = [
            (number, advice)
            for number, (remedy, advice) in enumerate(_SCHEMES.items(), start=1)
            if remedy in remedies
        ]
        rows += [(row.section, row.mechanism, row.grade, *own) for own in fitting or [(None, "")]]
    return TABLES["schemes"].of_rows(rows)
