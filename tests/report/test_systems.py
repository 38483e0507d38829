import re
import shutil

import pytest
from helpers.commands import TINY

from ringdike.config.file import load_config
from ringdike.report import explanation, logic
from ringdike.report.page import render
from ringdike.results import findings
from ringdike.results.folder import Folder
from ringdike.results.lines import section_layer
from ringdike.results.wording import chance, one_in, share, signed
from ringdike.support.files import read_json, write_json


@pytest.fixture(scope="module")
def settings():
    return load_config(TINY.parent / "systems/config.yaml").model_dump(mode="json")


@pytest.fixture(scope="module")
def results(systems_results):
    return Folder(systems_results)


def words(html):
    return " ".join(
        re.sub(r"<[^>]+>", " ", html.partition("<main>")[2].partition("</main>")[0]).split()
    )


def test_the_page_shows_every_ring(results):
    text = words((results.folder / "report.html").read_text(encoding="utf-8"))
    assert text.index("The rings") < text.index("How likely")
    for ring in results.table("ring").itertuples():
        assert f"Within 50 years {chance(ring.period_probability)}" in text
        assert f"On assumed inputs {share(ring.assumed_share)}" in text
        assert f"{ring.likeliest_failure_level_m:.1f} m at gauge {ring.gauge}" in text
        assert f"{one_in(ring.ditlevsen_lower)} to {one_in(ring.ditlevsen_upper)}" in text
    for row in results.table("ring_methods", method="hohenbichler").itertuples():
        assert f"differs from the quadrature by {signed(row.beta_difference)}" in text
    assert "outer slope second flood (10%)" in text
    assert "old channel 30% clay 2.0 m, coarse sand 22.0 m" in text
    assert "was given at a gauge that does not load this ring" in text
    assert "disagree" not in text
    assert not re.search(r"\b(nan|None|inf)\b", text)


def test_gauges_that_disagree_raise_an_alert(results, tmp_path):
    for part in ("tables", "work", "inputs"):
        shutil.copytree(results.folder / part, tmp_path / part)
    path = next((tmp_path / "work/floods").glob("Ferry*"))
    flood = read_json(path)
    rising = zip(flood["annual_maxima"], sorted(flood["maxima"]), strict=True)
    write_json(path, flood | {"annual_maxima": [own | {"value": v} for own, v in rising]})
    assert render(Folder(tmp_path)).count("The gauges of this ring disagree") == 1


def test_the_default_fault_tree(results, monkeypatch):
    monkeypatch.setattr(results, "config", results.config.model_copy(update={"fault_tree": None}))
    top = logic.fault_tree(results)
    assert (top.gate, top.leaves) == ("any", 6)
    piping = top.branches[1]
    assert (piping.text, piping.note, piping.gate) == ("piping", "then breach: 28%", "all")
    assert [node.text for node in piping.branches] == ["uplift", "heave", "backward erosion"]


def test_an_event_tree_gives_each_path_its_probability(settings):
    found, missed = logic.event_tree(settings["mechanisms"]["piping"]["event_tree"]).branches
    assert [(node.edge, node.text, node.note) for node in (*found.branches, missed)] == [
        ("yes 80%", "holds", "72%"),
        ("no 20%", "breach", "18%"),
        ("no 10%", "breach", "10%"),
    ]


def test_cut_sets_have_the_names_of_the_tables(results):
    assert set(logic.cut_sets(results.config)) == set(results.mechanisms)
    assert "beta_inner_slope_and_outer_slope" in section_layer(results)


def test_shortened_lists_still_sum_to_one(results):
    ring = findings.rings(results)[0]
    rows = explanation.largest_shares(results.table("variables", ring=ring.name), "variable")
    assert len(rows) == 8 and rows[-1]["others"] > 1
    assert sum(row["share"] for row in rows) == pytest.approx(1)
    assert sum(row["assumed"] for row in rows) == pytest.approx(ring.result["assumed_share"])
    north, south_west, west = (row["share"] for row in explanation.wind(results, ring))
    assert north + south_west + west == pytest.approx(1) and south_west > north
