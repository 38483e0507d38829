"""The examples of docs/own-mechanisms.md, through the whole workflow."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers.commands import TINY, ringdike

from ringdike.errors import InputError
from ringdike.fragility.outcomes import assess_section
from ringdike.inputs.assessment import load

TEXT = (Path(__file__).parents[2] / "docs/own-mechanisms.md").read_text(encoding="utf-8")
EXPRESSION, CLASS, _ = re.findall(r"```yaml\n(.*?)```", TEXT, re.DOTALL)
(CODE,) = re.findall(r"```python\n(.*?)```", TEXT, re.DOTALL)


def case(folder, mechanisms, gauge=True):
    shutil.copytree(TINY, folder, dirs_exist_ok=True)
    (folder / "burrows.py").write_text(CODE)
    (folder / "parameters.csv").write_text(
        "parameter,value,distribution\nburrow_length_m,6 ± 4,normal\n", encoding="utf-8"
    )
    config = (folder / "config.yaml").read_text() if gauge else "name: Tiny ring\n"
    (folder / "config.yaml").write_text(config + mechanisms)
    return folder / "config.yaml"


def run(config):
    finished = ringdike("run", config, "--out", config.parent / "out")
    assert finished.returncode == 0, finished.stderr
    return lambda name: pd.read_csv(config.parent / f"out/tables/{name}.csv")


def miss(table, creep):
    """Against the closed form for section A, whose base is 36.25 m wide on land at 10 m."""
    curve = table("fragility").query("section == 'A' and -4 < cross_section_beta < 7")
    exact = (36.25 - 6 - creep * (curve.water_level_m - 10)) / 4
    return np.abs(curve.cross_section_beta - exact)[curve.water_level_m > 10].max()


def test_a_class_runs_and_an_edit_reruns_it(tmp_path):
    config = case(tmp_path, CLASS)
    table = run(config)
    assert miss(table, 8) < 0.01
    first = table("mechanisms").set_index("section").loc["A"]
    assert first.beta < first.cross_section_beta
    assert first.danger_level_m < first.factor_level_m == pytest.approx(10 + 30.25 / 8, abs=0.01)
    (tmp_path / "burrows.py").write_text(CODE.replace('"creep_ratio", 8', '"creep_ratio", 6'))
    assert miss(run(config), 6) < 0.01
    assert str(tmp_path) not in (tmp_path / "out/report.html").read_text("utf-8")


def test_an_expression_runs_without_a_gauge(tmp_path):
    table = run(case(tmp_path, EXPRESSION, gauge=False))
    assert miss(table, 8) < 0.01
    assert set(table("sections").grade) <= set("ABC")
    for name in ("ring", "sections", "mechanisms"):
        assert table(name)[["annual_probability", "beta"]].isna().all(axis=None)
    assert table("loads").empty and table("ring_mechanisms").empty
    assert "no annual probability" in (tmp_path / "out/report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("block", "words"),
    [
        ("burrows: {}", "unknown mechanism"),
        ("burrows: {limit_state: \"__import__('os')\"}", "not arithmetic"),
        ("burrows: {resistance: crest}", "both"),
        ("burrows: {python: 'lost.py:Burrows'}", "lost.py cannot be loaded"),
        ("burrows: {python: 'burrows.py:np'}", "no class np"),
        ("burrows: {python: 'burrows.py:Burrows', modle: 1}", "unknown key"),
        ("Bad/name: {limit_state: crest - level}", "cannot name"),
        ("burrows: {limit_state: crest - level, kinds: [wall]}", "no listed mechanism applies"),
    ],
)
def test_refused(tmp_path, block, words):
    with pytest.raises(InputError, match=words):
        load(case(tmp_path, f"mechanisms:\n  {block}\n"))


def test_soils_are_named_by_their_role_and_what_is_missing_is_named(tmp_path):
    section = load(case(tmp_path, EXPRESSION)).sections[0]
    own = {
        "heavy": {"limit_state": "cover_thickness * cover_unit_weight - 9.81 * (level - 10)"},
        "lacking": {"limit_state": "root_depth_m + body_colour - level"},
    }
    outcomes = assess_section(section, own, 1)
    assert outcomes["heavy"].curve.variables == ["clay.thickness", "clay.unit_weight"]
    assert outcomes["lacking"].notes == ["no value for fill.colour, root_depth_m"]
