"""One description writes and reads a table."""

import io
import shutil

import pandas as pd
import pytest
from helpers.commands import TINY
from helpers.stored import cells

from ringdike import api
from ringdike.results.tables import TABLES

KEPT = TINY.parent / "format-1/results"


@pytest.mark.parametrize("table", TABLES.values(), ids=lambda table: table.name)
def test_a_table_comes_back_as_it_was_written(table):
    samples = {
        "text": ["007", "NA", "1E5", 'a, "b"'],
        "number": [1.25, float("inf"), float("nan"), 1e-30],
        "count": [1, 2, 3, 4],
        "yes or no": [True, False, True, True],
    }
    written = pd.DataFrame({column.name: samples[column.kind] for column in table.columns})
    assert len(written.columns) == len(table.columns)
    pd.testing.assert_frame_equal(table.read(io.StringIO(table.to_csv(written))), written)


def test_a_column_without_a_description_is_not_written():
    with pytest.raises(ValueError, match="has no column colour"):
        TABLES["ring"].to_csv(pd.DataFrame({"colour": ["red"]}))


def test_every_released_table_keeps_its_columns_in_their_order():
    for file in (KEPT / "tables").iterdir():
        table, released = TABLES[file.stem], list(cells(file))
        kept = [name for name in table.headings if name in released]
        assert kept == released[: len(kept)] and (table.more or kept == released), file.name


def test_results_that_lack_a_later_table_or_column_open(tmp_path):
    folder = shutil.copytree(KEPT, tmp_path / "results")
    (folder / "tables/tornado.csv").unlink()
    path = folder / "tables/sections.csv"
    cells(path).drop(columns=["period_probability", "danger_mechanism"]).to_csv(path, index=False)
    results, whole = api.open_results(folder), api.open_results(KEPT)
    assert "tornado" not in results.tables and results.table("tornado").empty
    assert list(results.table("tornado")) == list(whole.table("tornado"))
    sections = results.table("sections")
    assert sections.period_probability.isna().all() and set(sections.danger_mechanism) == {""}
    assert sections.beta.equals(whole.table("sections").beta)
