"""The examples that come from a paper, run as a user would."""

import numpy as np
import pandas as pd
from helpers.commands import ringdike
from scipy.special import ndtri

SCOUR = {2: 0.87, 5: 1.00, 10: 1.07, 20: 1.13, 50: 1.19, 100: 1.23, 200: 1.26}
"""Mean scour in metres by return period (Huang et al. 2015, Table 2)."""


def run_example(name, folder):
    assert ringdike("init", folder, "--example", name).returncode == 0
    finished = ringdike("run", folder / "config.yaml", "--out", folder / "out")
    assert finished.returncode == 0, finished.stderr
    return lambda table: pd.read_csv(folder / f"out/tables/{table}.csv")


def beta_at(curve, levels):
    return np.interp(levels, curve.water_level_m, -ndtri(curve.probability.clip(upper=1 - 1e-12)))
