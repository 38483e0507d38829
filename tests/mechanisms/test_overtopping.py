from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers.builders import dike
from scipy.special import ndtr, ndtri

from ringdike.fragility.curves import fragility_curve
from ringdike.loads import waves
from ringdike.mechanisms.overtopping import Overtopping
from ringdike.model.quantity import Quantity
from ringdike.support.bundle import bundle_root

PUBLISHED = Path(__file__).parents[1] / "data/anqing/published_overtopping.csv"


def published_and_ours():
    """Through the fragility curve, integrated over the paper's normal water level."""
    inputs = pd.read_csv(bundle_root() / "resources/anqing/sections.csv").set_index("section")
    published = pd.read_csv(PUBLISHED)
    edges, ours = np.linspace(-7, 7, 4001), []
    for row in published.itertuples():
        section = dike(
            height=row.crest_m - 10,
            fetch_m=Quantity(inputs.fetch_m[row.section]),
            water_depth_m=Quantity(inputs.water_depth_m[row.section]),
        )
        curve = fragility_curve(Overtopping(section), seed=1)
        levels = row.water_mean_m + row.water_sd_m * (edges[1:] + edges[:-1]) / 2
        probability = ndtr(-curve.beta_at(levels)) @ np.diff(ndtr(edges))
        ours.append(-ndtri(probability))
    return list(published.beta), ours


@pytest.mark.slow
def test_all_55_published_indices_from_fetch_and_depth():
    published, ours = published_and_ours()
    assert len(published) == 55
    assert ours == pytest.approx(published, abs=0.01)


def test_wave_length_solves_the_dispersion_relation():
    period, depth = np.meshgrid(np.geomspace(0.5, 20, 20), np.geomspace(0.1, 100, 20))
    length = waves.wave_length(period, depth)
    deep = 9.81 * period**2 / (2 * np.pi)
    assert length == pytest.approx(deep * np.tanh(2 * np.pi * depth / length), rel=1e-10)


def test_without_any_uncertainty_the_curve_steps_at_the_crest():
    curve = fragility_curve(Overtopping(dike(fetch_m=Quantity(0), crest_error_m=None)), seed=1)
    assert ndtr(-curve.beta_at([15.97, 16.03])) == pytest.approx([0, 1], abs=1e-6)
