"""What to measure next, for normal strengths under a normal flood."""

import numpy as np
import pandas as pd
import pytest
from helpers.builders import linear_curve, normal_flood, ring_of
from scipy.special import ndtr, ndtri

from ringdike.decisions.drilling import drilling_table

FLOOD_SD = 0.1


def test_an_input_that_clears_the_section_either_way_ranks_first():
    """Found low or high, `main` leaves only the wall, so its two outcomes are alike."""
    slope = linear_curve(4, alpha=[0.96, 0.28], rho_x=[0, 0], distance=[9, 9], names=["main", "x"])
    sections = [{"slope": slope, "wall": linear_curve(6, names=["model_factor"])}]
    ring = ring_of(sections, [0], floods={"a": normal_flood(sd=FLOOD_SD)})
    table = drilling_table(ring, pd.DataFrame({"section": ["s0"], "share": [1.0]}), (), ())

    def beta(known, left):
        margins = (4 + known) / np.hypot(left, FLOOD_SD), 6 / np.hypot(1, FLOOD_SD)
        return -ndtri(ndtr(-np.array(margins)).sum())

    found = table.set_index("variable")[["beta_if_low", "beta_if_high"]]
    for name, own, left in (("main", 0.96, 0.28), ("x", 0.28, 0.96)):
        expected = [beta(side * 1.645 * own, left) for side in (-1, 1)]
        assert list(found.loc[name]) == pytest.approx(expected, abs=0.01)
    assert list(table.variable) == ["main", "x"]
