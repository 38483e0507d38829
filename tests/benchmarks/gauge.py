"""CPU time to read an hourly series, and to fit it.

Run: python tests/benchmarks/gauge.py
"""

import os
import platform
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

sys.path.insert(0, str(Path(__file__).parents[1]))
from manual.pages import head, row

import ringdike.stages.flood_fits  # noqa: F401  (so that no timing includes the import)
from ringdike.config.gauges import Gauge
from ringdike.inputs.gauges.record import read_gauge
from ringdike.stages.floods import describe


def write_series(path, years):
    hours = pd.date_range("1920-01-01", f"{1920 + years}-01-01", freq="h", inclusive="left")
    noise = np.random.default_rng(1).normal(0, 0.03, len(hours))
    levels = 8 + 2 * np.exp(lfilter([1], [1, -0.995], noise))
    series = pd.Series(levels, hours.rename("time"), name="level_m")
    series.to_csv(path, float_format="%.3f")
    return len(series), series.groupby(hours.year).max().to_numpy()


def best_of_three(work):
    times = []
    for _ in range(3):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def measure(path, years):
    rows, maxima = write_series(path, years)
    gauge = Gauge(file=path)
    reading, record = best_of_three(lambda: read_gauge(gauge))
    fitting, _ = best_of_three(lambda: describe(record, gauge))
    assert np.abs(record.values - maxima).max() < 6e-4
    size = f"{path.stat().st_size / 1e6:.1f}"
    row(years, f"{rows:,}", size, f"{reading:.2f}", f"{1e6 * reading / rows:.1f}", f"{fitting:.2f}")
    return reading


if __name__ == "__main__":
    print("## Gauge series\n")
    print(
        "`python tests/benchmarks/gauge.py`: hourly levels in a CSV file, read to annual maxima and"
    )
    print(
        "then fitted with all eight families. CPU seconds on one core, the best of three", end=" "
    )
    print(f"({platform.machine()}, {os.cpu_count()} cores).")
    head("Years", "Rows", "MB", "Reading (s)", "Per row (µs)", "Fitting (s)")
    with tempfile.TemporaryDirectory() as folder:
        short, long = (measure(Path(folder) / "hours.csv", years) for years in (10, 100))
    print(f"\nTen times the rows take {long / short:.1f} times as long to read.")
