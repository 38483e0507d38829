"""The priced measures of a VRTOOL database, under VRTOOL's own accounting.

Over 100 years, β is linear in time; overflow is that of the weakest section, piping and slope add
up; and risk and later investments are discounted.
"""

import sqlite3

import numpy as np
from scipy.special import ndtr

from ringdike.decisions.series import Series

YEARS = np.arange(100)


def priced_measures(path):
    """The series, and each option's measure with the year of its investment."""
    database = sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)

    def rows(query, *values):
        return database.execute(query, values).fetchall()

    def probabilities(table, column, key):
        query = (
            f"SELECT time, beta FROM {table} r JOIN MechanismPerSection m ON m.id = "
            f"r.mechanism_per_section_id WHERE {column} = ? AND mechanism_id = ? ORDER BY time"
        )
        return ndtr(
            -np.array([np.interp(YEARS, *np.array(rows(query, key, m)).T) for m in (1, 2, 3)])
        )

    ((damage,),), rate = rows("SELECT flood_damage FROM DikeTrajectInfo"), 0.03
    costs, terms, names = [], [], []
    for (section,) in rows("SELECT id FROM SectionData ORDER BY id"):
        now = probabilities("AssessmentMechanismResult", "section_id", section)
        options = [(0.0, (None, 0), now)]
        for measure, year, cost in rows(
            "SELECT DISTINCT r.id, investment_year, cost FROM MeasureResult r "
            "JOIN MeasurePerSection p ON p.id = r.measure_per_section_id "
            "JOIN MeasureResultSection s ON s.measure_result_id = r.id "
            "JOIN OptimizationSelectedMeasure o ON o.measure_result_id = r.id WHERE section_id = ?",
            section,
        ):
            after = probabilities("MeasureResultMechanism", "measure_result_id", measure)
            options.append(
                (cost / (1 + rate) ** year, (measure, year), np.where(year <= YEARS, after, now))
            )
        options.sort(key=lambda option: option[0])
        for table, column in zip((costs, names, terms), zip(*options, strict=True), strict=True):
            table.append(list(column) if table is names else np.array(column))

    def join(a, b):
        return np.where(np.arange(3)[:, None] == 0, np.maximum(a, b), a + b)

    weights = damage / (1 + rate) ** YEARS
    return Series(costs, terms, lambda total: total.sum(axis=-2) @ weights, join), names
