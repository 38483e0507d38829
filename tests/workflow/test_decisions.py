"""Plans, forecasts and comparisons on the tiny ring, as a user gets them."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
from helpers.commands import TINY, assessed, ringdike
from helpers.pages import Page, check_us_page
from scipy.special import ndtr, ndtri

from ringdike.errors import InputError
from ringdike.inputs.assessment import load
from ringdike.inputs.gauges.forecast import read_peaks
from ringdike.results.wording import money, one_in

THOROUGH = pytest.mark.thorough


def table(results, name):
    return pd.read_csv(results / f"tables/{name}.csv", dtype={"section": str})


def as_json(*arguments):
    finished = ringdike(*arguments, "--json")
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return assessed(TINY.parent / "decisions/config.yaml", tmp_path_factory.mktemp("decisions"))


def edited(results, folder, *edits):
    """The assessment again from the copies in its results, without plans, after these edits."""
    shutil.copytree(results / "inputs", folder)
    config = (folder / "config.yaml").read_text("utf-8")
    (folder / "config.yaml").write_text(config[: config.index("strengthening:")], "utf-8")
    for file, old, new in edits:
        text = (folder / file).read_text("utf-8")
        assert old in text
        (folder / file).write_text(text.replace(old, new), "utf-8")
    return folder / "config.yaml"


def test_the_strengthened_ring_has_the_promised_beta(results, tmp_path):
    config = edited(
        results, tmp_path / "case", ("config.yaml", "inputs:\n", "inputs:\n  plan: standard\n")
    )
    shutil.copy(results / "tables/plan_works.csv", tmp_path / "case/works.csv")
    built = assessed(config, tmp_path / "out")
    promised = table(results, "plans").set_index("plan").beta["standard"]
    assert table(built, "ring").beta[0] == pytest.approx(promised, abs=0.01)
    assert [table(r, "verdict").verdict[0] for r in (results, built)] == ["fails", "meets"]
    assert table(built, "risk").annual_damage[0] < table(results, "risk").annual_damage[0]


def test_the_options_that_lost_have_their_cost_and_effect(results):
    options, works = (
        table(results, own).fillna({"measure": ""}) for own in ("plan_options", "plan_works")
    )
    chosen = works.merge(options, on=["section", "measure"], suffixes=("", "_tried"))
    assert len(chosen) == len(works) and list(chosen.cost) == list(chosen.cost_tried)
    now = options[options.measure == ""]
    assert list(now.beta) == pytest.approx(list(table(results, "sections").beta), abs=0.03)
    assert list(now.estimated_beta) == pytest.approx(
        [table(results, "ring").beta[0]] * len(now), abs=0.03
    )
    text = Page((results / "report.html").read_text("utf-8")).text
    lost = options.drop(now.index).merge(works, "left_anti", ["section", "measure"])
    assert len(lost) and text.count("lost: ") >= len(lost)
    for row in lost.itertuples():
        assert f"{row.measure}{money(row.cost_x)}{one_in(row.annual_probability)}" in text
    assert check_us_page(results) > 20


def test_the_report_shows_the_decisions(results):
    page = (results / "report.html").read_text("utf-8")
    for words in (
        "does not meet",
        "What to do first",
        "Expected damage",
        "the years",
        "proved",
        "measure next",
    ):
        assert words in page


def test_a_forecast_follows_the_rings_curve(results, tmp_path):
    curve = table(results, "ring_fragility")
    low, high = (curve.iloc[len(curve) * k // 10] for k in (6, 8))
    found = as_json(
        "forecast", results, "--level", high.gauge_level_m, "--plot", tmp_path / "map.png"
    )
    assert found["probability"] == pytest.approx(high.probability)
    chances = [row["probability"] for row in found["sections"]]
    assert chances == sorted(chances, reverse=True)
    assert chances[0] <= 1.01 * found["probability"] <= 1.02 * sum(chances)
    assert (tmp_path / "map.png").stat().st_size > 10_000

    (tmp_path / "f.csv").write_text(
        f"time,a,b\n1,9,{high.gauge_level_m}\n2,{low.gauge_level_m},9\n"
    )
    ensemble = as_json("forecast", results, "--series", tmp_path / "f.csv")
    assert ensemble["probability"] == pytest.approx((low.probability + high.probability) / 2)

    levels = np.random.default_rng(1).normal(high.gauge_level_m, 0.4, 400_000)
    sampled = ndtr(np.interp(levels, curve.gauge_level_m, ndtri(curve.probability))).mean()
    unsure = as_json("forecast", results, "--level", high.gauge_level_m, "--sd", 0.4)
    assert unsure["probability"] == pytest.approx(sampled, rel=0.02)


def test_a_forecast_at_the_design_level_has_the_assessments_grades(results):
    found = as_json("forecast", results, "--level", 14.5)["sections"]
    assert {row["section"]: row["grade"] for row in found} == dict(
        table(results, "sections")[["section", "grade"]].values
    )


@pytest.mark.parametrize(
    ("text", "peaks"),
    [
        ("Date;Level (cm)\n1.5.2030;1250\n2.5.2030;1310\n", [13.1]),
        ("time,member,water_level_m\n1,x,12\n2,x,13\n1,y,14\n2,y,\n", [13, 14]),
    ],
)
def test_forecast_files(tmp_path, text, peaks):
    (tmp_path / "f.csv").write_text(text)
    assert read_peaks(tmp_path / "f.csv") == peaks


@pytest.mark.parametrize("arguments", [[], ["--level", "nan"], ["--level", 3, "--gauge", "Ferry"]])
def test_a_faulty_forecast_is_refused(results, arguments):
    assert ringdike("forecast", results, *arguments).returncode == 2


def compared(old, new, tmp_path):
    found = as_json("compare", old, new, "--out", tmp_path / "page.html")
    (ring,) = found["rings"]
    assert sum(ring["parts"].values()) == pytest.approx(
        ring["new_beta"] - ring["old_beta"], abs=1e-6
    )
    return found, {name for name, part in ring["parts"].items() if part}


def test_a_run_against_itself_has_no_difference(results, tmp_path):
    found, causes = compared(results, results, tmp_path)
    assert (found["changes"], causes) == ([], set())
    assert "Nothing changed" in (tmp_path / "page.html").read_text("utf-8")


EDITS = {
    "gauge record": ("gauge.csv", "level_m\n", "level_m\n2021,15.2\n"),
    "geometry": ("sections.csv", ",15.4,", ",15.9,"),
    "soils": ("subsoil.csv", "aquifer,20", "aquifer,35"),
    "settings": ("config.yaml", "model: sellmeijer2011", "model: sellmeijer1988"),
}


@pytest.mark.parametrize(
    "group", [own if own == "geometry" else pytest.param(own, marks=THOROUGH) for own in EDITS]
)
def test_one_changed_group_gets_the_whole_difference(results, tmp_path, group):
    new = assessed(edited(results, tmp_path / "case", EDITS[group]), tmp_path / "out")
    found, causes = compared(results, new, tmp_path)
    assert causes == {group}
    assert group in {change["group"] for change in found["changes"]}


@pytest.mark.thorough
def test_all_at_once_with_a_split_section_and_other_software(results, tmp_path):
    config = edited(results, tmp_path / "case", *EDITS.values())
    sections = pd.read_csv(tmp_path / "case/sections.csv", dtype=str)
    halves = sections.iloc[[0, 0]].assign(section=["A1", "A2"], chainage_m=["100", "200"])
    pd.concat([halves, sections[1:]]).to_csv(tmp_path / "case/sections.csv", index=False)
    new, old = assessed(config, tmp_path / "out"), shutil.copytree(results, tmp_path / "old")
    software = json.loads((old / "work/software.json").read_text())
    (old / "work/software.json").write_text(json.dumps(software | {"code": "earlier"}))
    table(old, "ring").eval("beta = beta - 0.25").to_csv(old / "tables/ring.csv", index=False)
    found, causes = compared(old, new, tmp_path)
    assert causes == {*EDITS, "software"}
    assert found["rings"][0]["parts"]["software"] == pytest.approx(0.25)
    assert [(r["old"], r["new"]) for r in found["sections"] if r["relation"] == "split"] == [
        ("A", "A1"),
        ("A", "A2"),
    ]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (
            ("consequences.csv", ",,2e7,4,0.001,assumed,Invented\n", ""),
            "no row holds for section A",
        ),
        (("consequences.csv", "C,16,", "C,12,"), "another level"),
        (("unit_costs.csv", "fill_m3", "well"), "has no price"),
        (("measures.csv", "berms,,,10,2", "berms,,,10,"), "both its sizes"),
        (("config.yaml", "piping: 0.3", "pipes: 0.3"), "not under 'mechanisms'"),
    ],
)
def test_faulty_tables_are_refused(results, tmp_path, edit, words):
    with pytest.raises(InputError, match=words):
        load(edited(results, tmp_path / "case", edit))


def test_a_run_does_not_replace_the_inputs_that_it_reads(results):
    finished = ringdike("run", results / "inputs/config.yaml", "--out", results)
    assert (finished.returncode, "but a run replaces" in finished.stderr) == (2, True)
