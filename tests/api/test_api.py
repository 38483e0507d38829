"""ringdike from Python."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml
from helpers.commands import TINY, ringdike
from matplotlib.figure import Figure

from ringdike import api
from ringdike.plots.catalogue import FIGURES
from ringdike.stages import assess as stage
from ringdike.support.memo import Memo

MANUAL = (Path(__file__).parents[2] / "docs/api.md").read_text("utf-8")


@pytest.fixture
def case(tmp_path):
    """The tiny ring with overtopping alone, under a given line."""
    folder = shutil.copytree(TINY, tmp_path / "case")
    config = yaml.safe_load((folder / "config.yaml").read_text())
    del config["hindcast"]
    (folder / "config.yaml").write_text(
        yaml.safe_dump(config | {"mechanisms": {"overtopping": {}}})
    )
    (folder / "gauge.csv").write_text("level_m,return_period_years\n12,2\n14.5,100\n15.5,3000\n")
    return folder


@pytest.mark.slow
def test_the_study_of_the_manual(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert ringdike("init", "my-dike", "--example", "starter").returncode == 0
    study, refusal = re.findall(r"(?s)```python\n(.*?)```", MANUAL)
    assert len(study.splitlines()) <= 15
    exec(study + refusal, {})
    said = capsys.readouterr().out
    periods = [int(years) for years in re.findall(r"1 in (\d+) a year", said)]
    assert len(periods) == 3 and periods[0] < periods[1] < periods[2]
    assert "fetch: " in said and "Did you mean 'fetch_m'?" in said and "crest_m: " in said
    assert (tmp_path / "berm.png").stat().st_size > 10_000


@pytest.mark.workflow
def test_it_gives_the_tables_of_the_workflow(tiny_results):
    ours, stored = api.assess(api.load(TINY)), api.open_results(tiny_results)
    assert ours.tables == stored.tables and "ring" in ours.tables
    for name in ours.tables:
        pd.testing.assert_frame_equal(ours.table(name), stored.table(name), check_exact=True)


def test_changed_inputs_give_what_the_edited_file_gives(case):
    dike = api.load(case)
    changed = dike.with_inputs(section="B", crest_m=15.9, fetch_m="3000 ± 300")
    text = (case / "sections.csv").read_text()
    (case / "sections.csv").write_text(text.replace("15.4", "15.9").replace("2500", "3000 ± 300"))
    assert changed.sections == api.load(case).sections != dike.sections
    row = api.assess(changed).table("inputs").set_index(["section", "quantity"]).loc["B", "fetch_m"]
    assert (row["mean"], row.sd, row.status) == (3000, 300, "assumed")
    assert "with_inputs" in row.source


def test_only_what_changed_is_computed_again(case, monkeypatch):
    computed, curves = [], stage.section_curves
    monkeypatch.setattr(stage, "MEMO", Memo())
    monkeypatch.setattr(
        stage, "section_curves", lambda s, *more: computed.append(s.name) or curves(s, *more)
    )
    dike = api.load(case)
    before = api.assess(dike).table("sections").set_index("section").beta
    monkeypatch.setattr(stage, "fit_gauge", None)
    after = api.assess(dike.with_inputs(section="B", crest_m=16)).table("sections")
    moved = api.assess(dike.with_inputs(section="C", chainage_m=1800)).table("sections")
    assert computed == ["A", "B", "C", "B"]
    assert list(after.beta.to_numpy() > before) == [False, True, False]
    assert moved.chainage_m.iloc[-1] == 1800


@pytest.mark.parametrize(
    ("values", "column", "words"),
    [
        ({"section": "Z", "crest_m": 16}, "section", "no section 'Z'"),
        ({"crest": 16}, "crest", "Did you mean 'crest_m'?"),
        ({"crest_m": "high"}, "crest_m", "high"),
        ({"section": "B", "crest_m": 5}, "crest_m", "land"),
        ({"fetch_m": -3}, "fetch_m", "-3"),
        ({"section": "B", "body_soil": "cheese"}, "body_soil", "cheese"),
    ],
)
def test_bad_values_are_refused_as_in_a_file(case, values, column, words):
    with pytest.raises(api.InputError) as raised:
        api.load(case).with_inputs(**values)
    assert any(p.column == column and words in str(p) for p in raised.value.findings.errors)


def test_one_exception_has_every_fault_of_the_files(case, tmp_path):
    text = (case / "sections.csv").read_text()
    (case / "sections.csv").write_text(text.replace("15.4", "x").replace("1500", "y"))
    with pytest.raises(api.InputError) as raised:
        api.load(case / "config.yaml")
    places = {(problem.row, problem.column) for problem in raised.value.findings.errors}
    assert places == {(2, "fetch_m"), (3, "crest_m")}
    for call in (api.load, api.open_results):
        with pytest.raises(api.InputError):
            call(tmp_path / "nothing")


def test_released_results_give_their_figures():
    results = api.open_results(TINY.parent / "format-1/results")
    assert {"strip", "ring_fragility", "section_fragility", "cross_section"} <= {*results.figures}
    for name in results.figures:
        figure = results.figure(name)
        assert isinstance(figure, Figure) and any(axes.has_data() for axes in figure.axes)
    with pytest.raises(api.InputError, match="no section 'Z'"):
        results.figure("cross_section", section="Z")
    with pytest.raises(api.InputError, match="Did you mean 'sections'"):
        results.table("section")


def test_the_manual_names_every_figure():
    assert [name for name in FIGURES if f"`{name}`" not in MANUAL] == []
