"""What saves a long ring's time and memory changes none of its results."""

import gzip

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from ringdike.results.csv_text import csv_text
from ringdike.results.folder import Folder
from ringdike.results.tables import TABLES
from ringdike.ring.crossings import PIECES, hazard_and_rate
from ringdike.stages.combine import combine_ring, write_ring
from ringdike.stages.rings import bare_outcomes


@pytest.mark.workflow
def test_curves_on_the_shelf_and_tables_in_parts_are_the_same(tiny_results, tmp_path, monkeypatch):
    tables = combine_ring(Folder(tiny_results))
    monkeypatch.setattr("ringdike.ring.section_tables._SECTIONS_AT_ONCE", 2)
    for module in ("ring.combine", "stages.rings"):
        monkeypatch.setattr(f"ringdike.{module}.MOST_IN_MEMORY", 0)
    assert "alpha" not in vars(bare_outcomes(Folder(tiny_results))["B"]["piping"].curve)
    files = {name: tmp_path / f"{name}.csv.gz" for name in tables}
    write_ring(Folder(tiny_results), files.values())
    for name, table in tables.items():
        assert gzip.decompress(files[name].read_bytes()).decode() == TABLES[name].to_csv(table)


def test_the_cubic_pieces_give_the_hazard_and_rices_rate():
    beta = np.random.default_rng(1).uniform(-8, 12, 2000)
    hazard, rate = np.array([hazard_and_rate(PIECES, own) for own in beta]).T
    assert hazard == pytest.approx(-norm.logcdf(beta), rel=1e-6, abs=0)
    expected = norm.pdf(beta) / norm.cdf(beta) / np.sqrt(2 * np.pi)
    assert rate == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize("seed", range(5))
def test_a_table_has_the_text_that_pandas_gives_it(seed):
    rng, count = np.random.default_rng(seed), 200
    numbers = np.r_[np.nan, np.inf, -np.inf, 0.0, -0.0, 10.0 ** rng.uniform(-20, 20, 20)]
    names = np.array(["007", "a, b", 'the "old" dike', "two\nlines", "", "nan", "堤", None], object)
    table = pd.DataFrame(
        {
            "number": rng.choice(numbers, count),
            "whole": rng.integers(-5, 5, count),
            "yes, or no": rng.random(count) < 0.5,
            "name": rng.choice(names, count),
            "kind": pd.Categorical(rng.choice(names, count)),
            "mixed": rng.choice(np.array([1, True, "1", None], object), count),
        }
    )
    assert csv_text(table) == table.to_csv(index=False, float_format="%.10g", lineterminator="\n")
