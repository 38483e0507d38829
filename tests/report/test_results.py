from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers.builders import linear_curve
from scipy.special import ndtr, ndtri

from ringdike.model.curve import Details
from ringdike.model.flood import FloodFit
from ringdike.plots.cross_section import Slip, slips
from ringdike.results import findings
from ringdike.results.folder import Folder
from ringdike.results.tables import TABLES


@pytest.mark.parametrize("names", [["007", "1E5"], ["NA", "nan"]])
def test_names_stay_text(tmp_path, names):
    path = tmp_path / "sections.csv"
    path.write_text(f"section,beta,not_assessed\n{names[0]},,\n{names[1]},2.5,\n")
    table = TABLES["sections"].read(path)
    assert list(table.section) == names
    assert list(table.not_assessed) == ["", ""]
    assert list(table.beta) == pytest.approx([np.nan, 2.5], nan_ok=True)


def test_an_auditor_gets_the_mechanisms_back(tiny_results):
    """The recipe of docs/rerun.md."""
    results = Folder(tiny_results)
    for row in results.table("mechanisms", status="assessed").itertuples():
        curve = results.table("fragility", section=row.section, mechanism=row.mechanism)
        load = results.table("loads", section=row.section)
        h = load.water_level_m.to_numpy()
        middles = np.r_[h[0], (h[:-1] + h[1:]) / 2, h[-1]]
        weights = -np.diff(np.r_[1, load.exceedance_probability, 0])
        beta = np.clip(-ndtri(curve.probability), -8, None)
        annual = ndtr(-np.interp(middles, curve.water_level_m, beta)) @ weights
        assert annual == pytest.approx(row.annual_probability, rel=1e-6)


def test_a_dike_that_fails_above_the_median_flood_has_half_of_it_above_the_quartile():
    levels = np.linspace(-5, 5, 2001)
    fragility = pd.DataFrame({"gauge_level_m": levels, "probability": 1.0 * (levels > 0)})
    fit = FloodFit(list(levels), list(ndtr(-levels)))
    levels, share = findings.failure_by_level(fragility, fit)
    assert np.interp(0.5, share, levels) == pytest.approx(0.6745, abs=0.005)


def test_a_circle_from_a_lower_flood_carries_that_level():
    low, high = Details(slip=((0, 1),)), Details(slip=((0, 2),))
    curve = replace(linear_curve(13), levels=np.array([10, 12, 14]), details=[low, high, high])
    assert slips({"outer_slope": curve}, 13.9) == {"outer_slope": Slip(12, high)}
