"""From laboratory tests to a distribution, the error of its mean, and characteristic values."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from statistics import fmean, median, stdev
from typing import Any

from scipy.special import ndtri, stdtrit

from ringdike.inputs.soil.columns import SOIL_COLUMNS
from ringdike.inputs.tables.cells import scaled
from ringdike.inputs.tables.table import Row, Table
from ringdike.inputs.values.quantities import Entry
from ringdike.model.quantity import Input, Quantity
from ringdike.model.soil import PROPERTIES
from ringdike.reliability.student import MATCHED
from ringdike.support.slips import was_it

FEWEST_TESTS = 3
_OUTLIER = 0.01
"""The chance that Grubbs's test takes an ordinary series for one with an outlier."""
_NOTABLE = 0.15
"""A test within this share of the median is no outlier, however alike the others are."""


@dataclass(frozen=True)
class Statistics:
    """Of one property of one soil. The limits have 5% beyond each, for a value at one point and
    for the mean (EN 1990, annex D). `used_mean` and `used_sd` are those of the normal or lognormal
    with the limits for one point; the tails beyond are Student's.
    """

    tests: int
    distribution: str
    mean: float
    sd: float
    sd_of_mean: float
    point_low: float
    point_high: float
    mean_low: float
    mean_high: float
    used_mean: float
    used_sd: float


def describe(values: Sequence[float], distribution: str) -> Statistics:
    """A new test follows Student's t."""
    logs, n = distribution == "lognormal", len(values)
    data = [math.log(value) for value in values] if logs else values
    centre, spread, t = fmean(data), stdev(data), float(stdtrit(n - 1, MATCHED))
    point, of_mean = t * spread * math.sqrt(1 + 1 / n), t * spread / math.sqrt(n)
    limits = [centre - point, centre + point, centre - of_mean, centre + of_mean]
    used = centre, point / float(ndtri(MATCHED))
    if logs:
        limits = [math.exp(limit) for limit in limits]
        mean = math.exp(centre + used[1] ** 2 / 2)
        used = mean, mean * math.sqrt(math.expm1(used[1] ** 2))
    numbers = fmean(values), stdev(values), stdev(values) / math.sqrt(n), *limits, *used
    return Statistics(n, distribution, *(scaled(number, 1.0) for number in numbers))


def read_soil_tests(tests: Table) -> tuple[dict[str, dict[str, Entry]], list[dict[str, Any]]]:
    """For each soil its quantities under their full names, and a record of each statistic."""
    series: dict[tuple[str, str], list[tuple[Row, str]]] = {}
    for row in tests.rows if tests.sound else ():
        for name, known in SOIL_COLUMNS.items():
            if row[name] is not None:
                series.setdefault((row["soil"], known.property), []).append((row, name))
    entries: dict[str, dict[str, Entry]] = {}
    records = []
    for (soil, name), found in sorted(series.items()):
        if result := _statistics(tests, f"{name.replace('_', ' ')} of '{soil}'", found):
            (row, column), unit = found[0], SOIL_COLUMNS[found[0][1]].known.unit
            quantity = _quantity(result, PROPERTIES[name])
            source = f"{result.tests} tests" + f": {row['source']}" * bool(row["source"])
            status = "assumed" if any(r["status"] == "assumed" for r, _ in found) else "derived"
            values = {"soil": soil, "status": status, "source": source}
            low, *_, high = (r.typed.get(c, "") for r, c in sorted(found, key=_size))
            origin = replace(row, values=values, typed={column: f"tests from {low} to {high}"})
            entry = Entry(quantity, unit, tests, origin, column, shared=1 / (result.tests + 1))
            entries.setdefault(soil, {})[f"{soil}.{name}"] = entry
            records.append({"soil": soil, "property": name, "unit": unit} | asdict(result))
    return entries, records


def _size(test: tuple[Row, str]) -> float:
    return float(test[0][test[1]] * SOIL_COLUMNS[test[1]].scale)


def _quantity(found: Statistics, known: Input) -> Quantity:
    quantity = Quantity(found.used_mean, found.used_sd, found.distribution)
    if not quantity.sd:
        return quantity
    return replace(quantity, degrees=found.tests - 1, possible=(known.low, known.high))


def _statistics(tests: Table, what: str, found: list[tuple[Row, str]]) -> Statistics | None:
    values = [row[column] * SOIL_COLUMNS[column].scale for row, column in found]
    stated = {row["distribution"] for row, _ in found} - {None}
    if len(values) < FEWEST_TESTS:
        remedy = f"Give {FEWEST_TESTS} or more, or state its mean and spread in the table of soils."
        tests.error(*found[0], f"the {what} has only {len(values)} test(s)", remedy)
        return None
    if len(stated) > 1 or (stated == {"lognormal"} and min(values) <= 0):
        remedy = "Name one distribution for it; a lognormal one cannot hold a zero."
        tests.error(found[0][0], "distribution", f"the {what} cannot be distributed so", remedy)
        return None
    family = stated.pop() if stated else "lognormal" if min(values) > 0 else "normal"
    data = [math.log(value) for value in values] if family == "lognormal" else values
    if family == "lognormal" and stdev(data) > 4:
        remedy = "Check their units, or split the soil in two."
        tests.error(*found[0], f"the tests of the {what} are too far apart for one soil", remedy)
        return None
    index = outlier(data)
    if index is not None and abs(values[index] - median(values)) > _NOTABLE * median(values):
        message = f"this {what} lies far from the other tests, and is used all the same"
        row, column = found[index]
        scale = SOIL_COLUMNS[column].scale * tests.scales.get(column, 1.0)
        typed, *others = (
            own / scale for own in (values[index], *values[:index], *values[index + 1 :])
        )
        tests.doubt(row, column, message, was_it(typed, 0.9 * min(others), 1.1 * max(others)))
    return describe(values, family)


def outlier(data: Sequence[float]) -> int | None:
    """The index of the farthest value, if Grubbs's (1969) test rejects it."""
    n, centre = len(data), fmean(data)
    index = max(range(n), key=lambda i: abs(data[i] - centre))
    t = float(stdtrit(n - 2, 1 - _OUTLIER / (2 * n)))
    limit = (n - 1) / math.sqrt(n) * t / math.sqrt(n - 2 + t**2) * stdev(data)
    return index if n > FEWEST_TESTS and abs(data[index] - centre) > limit > 0 else None
