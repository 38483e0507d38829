"""Strength after so many dry–wet cycles, fitted with a fall towards a share that lasts."""

from typing import Any

import numpy as np

from ringdike.arrays import Array
from ringdike.inputs.tables.table import Row, Table
from ringdike.inputs.values.quantities import Entry
from ringdike.inputs.values.scenarios import fixed

_PROPERTIES = {"cohesion_kpa": "cohesion", "friction_angle_deg": "friction_angle"}
_FEWEST = 4
COLUMNS = ["soil", "property", "tests", "initial", "lasting", "cycles", "residual_sd"]


def fit_decay(cycles: Array, values: Array) -> tuple[float, float, float, float]:
    """initial · (lasting + (1 − lasting)·exp(−n / scale)) by least squares, and the residual sd.

    It is linear for a given scale, so that alone is searched. The soil cannot gain strength.
    """
    from scipy.optimize import minimize_scalar, nnls

    def solve(log_scale: float) -> tuple[Array, float]:
        return nnls(np.c_[np.ones(len(cycles)), np.exp(-cycles / np.exp(log_scale))], values)

    trials = np.linspace(np.log(0.1), np.log(10 * cycles.max()), 60)
    best = int(np.argmin([solve(trial)[1] for trial in trials]))
    bounds = trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)]
    found = minimize_scalar(lambda t: solve(t)[1], bounds=bounds, options={"xatol": 1e-9}).x
    (stays, goes), miss = solve(found)
    result = stays + goes, stays / (stays + goes), np.exp(found), miss / np.sqrt(len(cycles) - 3)
    initial, lasting, scale, sd = (float(f"{value:.6g}") for value in result)
    return initial, lasting, scale, sd


def read_ageing(tests: Table) -> tuple[dict[str, dict[str, Entry]], list[dict[str, Any]]]:
    """For each soil `<property>_lasting` and `<property>_cycles`, and a record of each fit."""
    entries: dict[str, dict[str, Entry]] = {}
    records = []
    for soil in sorted(tests.names("soil")) if tests.sound else ():
        for column, name in _PROPERTIES.items():
            rows = [row for row in tests.rows if row["soil"] == soil and row[column] is not None]
            if not any(row[column] for row in rows):
                continue
            cycles, values = np.array(sorted((row["cycles"], row[column]) for row in rows)).T
            if len(set(cycles)) < _FEWEST or cycles.min() > 0:
                remedy = f"Test at {_FEWEST} or more numbers of cycles, one of them 0."
                tests.error(rows[0], column, f"too few tests of '{soil}' for a fit", remedy)
                continue
            fit = fit_decay(cycles, values)
            if fit[2] > cycles.max() and fit[1] < 0.99:
                message = f"the strength of '{soil}' is still falling at the last test"
                tests.warn(rows[0], column, message, "What lasts is extrapolated.")
            origin = Row(rows[0].line, rows[0].values)
            if origin["status"] == "measured":
                origin.values = origin.values | {"status": "derived"}
            for part, value in (("lasting", fit[1]), ("cycles", fit[2])):
                entry = Entry(fixed(value), "-", tests, origin, column)
                entries.setdefault(soil, {})[f"{soil}.{name}_{part}"] = entry
            records.append(dict(zip(COLUMNS, (soil, name, len(rows), *fit), strict=True)))
    return entries, records
