"""History and monitoring, from the configuration to the tables."""

import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from helpers.commands import TINY, assessed, ringdike
from helpers.pages import Page
from scipy.special import ndtr, ndtri

from ringdike import api
from ringdike.errors import InputError

PIPING = {"piping": {"method": "form"}}


def case(folder, files=None, **keys):
    """The tiny ring without its boil, with these keys and files."""
    shutil.copytree(TINY, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("incidents.*"))
    config = yaml.safe_load((TINY / "config.yaml").read_text()) | {"mechanisms": PIPING} | keys
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    for name, text in (files or {}).items():
        (folder / f"{name}.csv").write_text(text)
    return folder / "config.yaml"


def results(folder, files=None, **keys):
    return api.assess(api.load(case(folder, files, **keys)))


def ring(found):
    return found.table("ring").iloc[0]


def at(found, section, mechanism="piping"):
    return found.table("mechanisms").set_index(["section", "mechanism"]).loc[section, mechanism]


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return results(tmp_path_factory.mktemp("plain"))


def test_the_record_cuts_the_ring_s_curve_off_at_its_highest_flood(plain, tmp_path):
    found = results(tmp_path, evidence={"survived": "record"})
    curve, loads = plain.table("ring_fragility"), plain.table("loads").query("section == 'A'")
    highest = pd.read_csv(TINY / "gauge.csv").level_m.max()
    held = np.interp(highest, curve.gauge_level_m, curve.probability)
    middles = (loads.water_level_m + loads.water_level_m.shift(-1).ffill()) / 2
    weights = -np.diff(loads.exceedance_probability, append=0)
    after = (np.interp(middles, curve.gauge_level_m, curve.probability) - held).clip(0) / (1 - held)
    assert ring(found).beta == pytest.approx(-ndtri(after @ weights), abs=0.02)
    assert ring(found).prior_annual_probability == ring(plain).annual_probability
    assert (
        np.isnan(ring(plain).prior_annual_probability) and ring(found).beta > ring(plain).beta + 0.1
    )
    for own in (plain, found):
        assert ring(own).record_survival_probability == pytest.approx(1 - held, abs=0.005)
    assert found.table("hindcast").equals(plain.table("hindcast"))
    assert ring(found).lower_bound <= ring(found).annual_probability <= ring(found).upper_bound

    for (section, mechanism), own in found.table("fragility").groupby(["section", "mechanism"]):
        loads = found.table("loads").query("section == @section")
        middles = (loads.water_level_m + loads.water_level_m.shift(-1).ffill()) / 2
        given = ndtr(np.interp(middles, own.water_level_m, ndtri(own.probability)))
        audited = given @ -np.diff(loads.exceedance_probability, append=0)
        assert audited == pytest.approx(at(found, section, mechanism).annual_probability, rel=0.01)


def test_floods_before_a_section_was_built_prove_nothing(plain, tmp_path):
    sections = pd.read_csv(TINY / "sections.csv").assign(built_year=2020).to_csv(index=False)
    found = results(tmp_path, {"sections": sections}, evidence={"survived": "record"})
    assert ring(found).annual_probability == ring(plain).annual_probability
    assert ring(found).record_survival_probability == 1
    assert found.table("warnings").warning.str.contains("nothing that is given as evidence").any()


def test_a_weaker_dike_that_held_proves_more(plain, tmp_path):
    header = "year,gauge_level_m,section,foreland_m\n"
    same, weaker, stronger = (
        at(results(tmp_path, {"survived": header + f"1995,13.5,B,{own}\n"}, evidence={}), "B").beta
        for own in ("", 5, 300)
    )
    assert at(plain, "B").beta <= stronger < same < weaker


def test_a_boil_counts_against_its_section(plain, tmp_path):
    boil = "dike,chainage_m,level_m,kind\nriver,1600,11.5,Sand boil\nriver,200,13,a burrow\n"
    found = results(tmp_path, {"incidents": boil}, evidence={})
    assert at(found, "C").beta < at(plain, "C").beta - 0.1
    assert at(found, "A").beta == pytest.approx(at(plain, "A").beta, abs=0.15)
    assert found.table("warnings").warning.str.contains("'a burrow' is no evidence").any()


@pytest.mark.slow
def test_a_drawdown_counts_only_where_it_was_observed(tmp_path):
    sections = "".join((TINY / "sections.csv").read_text().splitlines(True)[::3])
    mechanisms = {"outer_slope": {"pore_pressure": "simple_lines", "method": "form"}}

    def beta(drawdown):
        survived = f"year,gauge_level_m,damage,drawdown_m\n2013,13.9,none,{drawdown}\n"
        files = {"sections": sections, "survived": survived}
        found = results(tmp_path, files, mechanisms=mechanisms, evidence={"survived": "record"})
        return ring(found).beta + ndtri(ring(found).prior_annual_probability), found

    gain, found = beta("")
    assert gain == pytest.approx(0, abs=1e-4)
    assert "drawdown_m was not observed" in "".join(found.table("history").note)
    assert 0 <= round(beta(1)[0], 6) < 0.5 * beta(3)[0] and beta(3)[0] > 0.5


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("year,level_m,gauge_level_m\n1995,13,13\n", "row 2, column level_m: the flood needs one"),
        ("level_m,section\n13,D\n", "row 2, column section: there is no section 'D'"),
        ("level_m,dike\n13,rivr\n", "Did you mean 'river'"),
        ("level_m,drawdown_m\n13,2~4\n", "what was observed is one number"),
    ],
)
def test_bad_rows(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        api.load(case(tmp_path, {"survived": text}, evidence={}))


def test_survived_floods_are_named_as_unused_without_the_key(tmp_path):
    warnings = api.load(case(tmp_path, {"survived": "level_m\n13\n"})).warnings
    assert any(own.file == "survived.csv" and "evidence" in own.message for own in warnings)


def loggers(response):
    """A day's mean of the river, and a logger's export with four readings a day in centimetres."""
    days = pd.date_range("2019-01-01", periods=90)
    river = 10.5 + 2.5 * np.sin(np.arange(90) / 9) ** 2
    heads = 1000 + 100 * response * (river - 10) + np.random.default_rng(0).normal(0, 1, 90)
    rows = [
        f"{day:%d-%m-%Y} {hour:02}:00:00;{head:.1f};8,2".replace(".", ",")
        for day, head in zip(days, heads, strict=True)
        for hour in (0, 6, 12, 18)
    ]
    return {
        "river": pd.DataFrame({"date": days, "level_m": river}).to_csv(index=False),
        "pb1": "\n".join(["Logger 4711", "", "Date/time;Water level (cm);Temperature (°C)", *rows]),
    }


def monitored(**changes):
    place = {"file": "pb1.csv", "chainage_m": 900, "behind_toe_m": 5, "filter_level_m": 4}
    return {"river": {"file": "river.csv"}, "piezometers": {"PB1": place | changes}}


def test_a_piezometer_moves_piping_with_its_response(plain, tmp_path):
    low, high = (results(tmp_path, loggers(own), evidence=monitored()) for own in (0.45, 0.93))
    row = low.table("piezometers").iloc[0]
    assert row.measured == pytest.approx(0.45, abs=0.01) and row.updated_p95 < row.prior_p50
    assert at(high, "B").beta < at(plain, "B").beta < at(low, "B").beta
    assert low.figure("piezometer").axes[0].get_ylabel() == "Head (m)"
    unused = api.load(case(tmp_path, loggers(0.5), evidence=monitored(filter_level_m=9.5))).warnings
    assert any("its filter lies in no aquifer" in own.message for own in unused)
    with pytest.raises(InputError, match="give heads and not depths"):
        api.load(case(tmp_path, loggers(-0.5), evidence=monitored()))


def test_new_evidence_computes_no_curve_again_and_reaches_every_result(tmp_path):
    keys = {"future": {"years": 10, "start_year": 2025, "scenarios": {"as now": {}}}}
    old = assessed(case(tmp_path / "case", **keys), tmp_path / "old")
    new = shutil.copytree(old, tmp_path / "new", symlinks=True)
    files = loggers(0.7) | {"survived": "year,gauge_level_m,berm_width_m\n1995,13.9,0\n"}
    evidence = monitored() | {"survived": "record"}
    finished = ringdike(
        "run", case(tmp_path / "case", files, evidence=evidence, **keys), "--out", new
    )
    assert finished.returncode == 0 and "Computing the curves" not in finished.stderr
    before, after = (pd.read_csv(own / "tables/ring.csv").iloc[0] for own in (old, new))
    assert after.prior_annual_probability == before.annual_probability > after.annual_probability
    future = pd.read_csv(new / "tables/future.csv")
    assert future.beta[0] == pytest.approx(after.beta, abs=1e-3)
    page = Page((new / "report.html").read_text("utf-8")).text
    assert "That counts" in page and "PB1, in section B" in page
    assert ringdike("verify", new).returncode == 0
    compared = yaml.safe_load(ringdike("compare", old, new, "--json").stdout)["rings"][0]
    assert compared["parts"]["evidence"] == pytest.approx(after.beta - before.beta, abs=1e-3)


def test_a_mechanism_with_an_assumed_load_does_not_rest_on_data(tmp_path):
    sections = "".join((TINY / "sections.csv").read_text().splitlines(True)[::3])
    mechanisms = PIPING | {"outer_slope": {"pore_pressure": "simple_lines", "method": "form"}}
    found = results(tmp_path, {"sections": sections}, mechanisms=mechanisms)
    parts, each = found.table("ring_parts"), found.table("ring_mechanisms")
    assert dict(zip(parts.part, parts.mechanisms, strict=True)) == {
        "data": "piping",
        "assumed load": "outer_slope",
    }
    assert list(parts.beta) == pytest.approx(list(each.beta))
