"""Sections that follow their gauge by a river model, against integrals over the discharge."""

import json
import shutil

import numpy as np
import pytest
from helpers import rivers
from helpers.commands import assessed, ringdike
from helpers.rivers import CRESTS, FLOWS, MEAN, SD, SPREAD, level, table, write_assessment
from scipy.interpolate import interp1d
from scipy.special import ndtr, ndtri

from ringdike import api
from ringdike.errors import InputError
from ringdike.loads.relation import along, extended
from ringdike.report.page import render
from ringdike.results.folder import Folder
from ringdike.stages import assess as stages
from ringdike.stages.comparison import compare

U = np.linspace(-7, 8, 30_001)
Q, WEIGHTS = np.maximum(MEAN + SD * U, 0), np.exp(-(U**2) / 2) / np.exp(-(U**2) / 2).sum()


def water(name, discharge, flows=FLOWS):
    given = level(CRESTS[name][0], np.array(flows))
    return interp1d(flows, given, fill_value="extrapolate")(discharge)


def failure(name, discharge=Q, flows=FLOWS, rise=0.0):
    return ndtr((water(name, discharge, flows) + rise - CRESTS[name][1]) / SPREAD)


def ring_failure(discharge=Q, **more):
    return 1 - np.prod([1 - failure(name, discharge, **more) for name in CRESTS], axis=0)


def assess(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    return stages.assess(api.load(folder))


def assert_exact(results, **more):
    annual = [failure(name, **more) @ WEIGHTS for name in CRESTS]
    assert list(results.table("sections").annual_probability) == pytest.approx(annual, rel=0.005)
    whole = ring_failure(**more) @ WEIGHTS
    assert results.table("ring").annual_probability[0] == pytest.approx(whole, rel=0.005)


def on_each_dike(header, rows):
    return table(f"dike,{header}", [(dike, *row) for dike in "abc" for row in rows])


def refusal(folder, **files):
    with pytest.raises(InputError) as caught:
        assess(folder, **files)
    return str(caught.value)


@pytest.fixture
def folder(tmp_path):
    return write_assessment(tmp_path)


def test_a_gauge_of_discharges_needs_no_rating(folder):
    results = assess(folder)
    assert_exact(results)
    assert results.table("warnings").empty and results.table("sections").level_offset_m.isna().all()
    rows = results.table("levels", section="A")
    assert list(rows.discharge_m3_s) == pytest.approx(FLOWS)
    assert list(rows.water_level_m) == pytest.approx(level(100, np.array(FLOWS)))
    assert rows.exceedance_probability.iloc[3] == pytest.approx(ndtr(-2), rel=0.01)


@pytest.mark.parametrize("section", ["A", "C"])
def test_the_section_that_stands_for_the_gauge_changes_nothing(tmp_path, section):
    assert_exact(assess(write_assessment(tmp_path, f"{{file: flows.csv, section: {section}}}")))


def test_an_auditor_gets_the_mechanisms_from_the_curves_and_the_loads(folder):
    results = assess(folder)
    for name in CRESTS:
        loads, curve = (results.table(own, section=name) for own in ("loads", "fragility"))
        middles = loads.water_level_m.rolling(2).mean()[1:]
        given = ndtr(np.interp(middles, curve.water_level_m, ndtri(curve.probability)))
        stated = results.table("mechanisms", section=name).annual_probability.item()
        assert given @ -np.diff(loads.exceedance_probability) == pytest.approx(stated, rel=0.002)


def test_levels_by_station_are_interpolated_to_the_sections(folder):
    stations = ("0+00", 0), ("20+00", 609.6), ("70+00", 2133.6)
    rows = [(s, q / 0.3048**3, level(at, q) / 0.3048) for s, at in stations for q in FLOWS]
    assert_exact(assess(folder, levels=on_each_dike("Station,Flow (cfs),WSE (ft)", rows[::-1])))


def test_stations_may_have_different_floods(folder):
    rows = [(0, 100, 10), (0, 900, 14), (2000, 200, 9), (2000, 500, 12), (2000, 1000, 13)]
    (folder / "levels.csv").write_text(on_each_dike("chainage_m,gauge_level_m,level_m", rows))
    (folder / "flows.csv").write_text("level_m,exceedance_probability\n400,0.5\n600,0.001\n")
    own = api.load(folder).model.region.modelled["B"]
    assert (own.lowest, own.highest) == (200, 900)
    assert own.level_at(500) == pytest.approx(0.55 * 12 + 0.45 * 12)
    assert own.level_at(1100) == pytest.approx(0.55 * 15 + 0.45 * 13.2)


LINE = table(
    "level_m,exceedance_probability", [(2 + (MEAN + SD * u) / 200, ndtr(-u)) for u in (0, 3)]
)
"""Of a gauge whose level is 2 m + Q/200."""


@pytest.mark.parametrize("columns", ["gauge_level_m", "gauge_level_m,discharge_m3_s"])
def test_a_gauge_of_levels(folder, columns):
    both = "," in columns
    rows = [
        (n, level(at, q), 2 + q / 200, *[q] * both) for n, (at, _) in CRESTS.items() for q in FLOWS
    ]
    assert_exact(assess(folder, flows=LINE, levels=table(f"section,level_m,{columns}", rows)))


def test_a_gauge_with_a_rating_of_its_own(tmp_path):
    folder = write_assessment(tmp_path, "{file: flows.csv, rating: rating.csv, datum_m: 3}")
    assert_exact(assess(folder, rating="level_m,discharge_m3s\n2,0\n22,4000\n"))


def test_a_gauge_of_levels_must_have_a_place_on_a_model_of_discharges(folder):
    at_b = [(water("B", MEAN + SD * u), ndtr(-u)) for u in np.arange(-2.5, 7.1, 0.5)]
    line = table("level_m,exceedance_probability", at_b)
    assert "Name the 'section' at which the gauge stands" in refusal(folder, flows=line)
    assert_exact(assess(write_assessment(folder, "{file: flows.csv, section: B}"), flows=line))


def test_a_record_of_discharges_is_fitted_as_discharges(tmp_path):
    peaks = np.random.default_rng(1).normal(MEAN, SD, 40).round()
    folder = write_assessment(
        tmp_path, "{file: flows.csv, distribution: normal, method: l_moments}"
    )
    results = assess(folder, flows=table("year,discharge_m3s", enumerate(peaks, 1970)))
    mean, sd = results.floods["G"].fit.parameters.values()
    assert mean == pytest.approx(peaks.mean())
    whole = ring_failure(np.maximum(mean + sd * U, 0)) @ WEIGHTS
    assert results.table("ring").annual_probability[0] == pytest.approx(whole, rel=0.005)


def test_the_result_says_how_much_rests_on_the_extension(folder):
    flows = FLOWS[:4]
    results = assess(folder, levels=rivers.levels_by_section(flows))
    assert_exact(results, flows=flows)
    for name in CRESTS:
        parts = failure(name, flows=flows) * WEIGHTS
        stated = results.table("levels", section=name).share_above.iloc[-1]
        assert stated == pytest.approx(parts[flows[-1] < Q].sum() / parts.sum(), abs=0.005)
    parts = ring_failure(flows=flows) * WEIGHTS
    share = parts[flows[-1] < Q].sum() / parts.sum()
    assert (
        f"{share:.0%} comes from floods above the largest" in results.table("warnings").iloc[0, 2]
    )
    assert "rests on an extension of the river model" in render(results)


def test_a_flat_end_is_extended_with_a_quarter_of_the_whole_slope():
    floods, levels = extended(np.array([0, 100, 200.0]), np.array([0, 3.99, 4.0]))
    assert along(np.array([-50, 300, 2200]), floods, levels) == pytest.approx([-1.995, 4.5, 14])


def test_a_section_that_hardly_follows_the_gauge(folder):
    rows = rivers.levels_by_section().split("C,")[0] + "C,100,13.2\nC,2000,13.201\n"
    results = assess(folder, levels=rows)
    own = results.table("sections", section="C").annual_probability.item()
    assert own == pytest.approx(ndtr(-0.7 / SPREAD), rel=0.005)
    assert len(results.table("ring_fragility")) < 2000


def test_simulation_hindcast_return_periods_and_the_future_follow_the_relation(tmp_path):
    more = (
        "system: {checks: [simulation]}\nhindcast: {year: 1990, discharge_m3_s: 850}\n"
        "return_periods: [100]\n"
        "future: {start_year: 2030, years: 20, scenarios: {s: {level_rise_m_per_year: 0.02}}}\n"
    )
    losses = "water_level_m,damage,status,source\n10,0,assumed,x\n20,1000,assumed,x\n"
    results = assess(write_assessment(tmp_path, more=more), consequences=losses)
    simulated = results.table("ring_methods", method="simulation").iloc[0]
    assert abs(simulated.beta_difference) < 3 * simulated.beta_error < 0.2
    held = results.table("hindcast", mechanism="all").probability.item()
    assert held == pytest.approx(ring_failure(850), rel=1e-3)
    levels = [float(water(name, MEAN - SD * ndtri(0.01))) for name in CRESTS]
    assert list(results.table("return_periods").water_level_m) == pytest.approx(levels, abs=0.002)
    assert list(results.table("sections").grading_level_m) == pytest.approx(levels, abs=0.002)
    last = results.table("future").query("year == 2050").set_index("section").annual_probability
    assert last["A"] == pytest.approx(failure("A", rise=0.4) @ WEIGHTS, rel=0.005)
    assert last[""] == pytest.approx(ring_failure(rise=0.4) @ WEIGHTS, rel=0.005)


HEAD = "section,discharge_m3_s,level_m\n"


@pytest.mark.parametrize(
    ("levels", "said"),
    [
        (HEAD + "A,100,11\nA,200,10.9\n", "row 3, column level_m: the level is no higher"),
        (HEAD + "A,100,11\nA,100,12\n", "row 2 has another level for the same place and flood"),
        (HEAD + "A,100,11\n", "a level in only one flood"),
        (HEAD + "a,100,11\n", "Did you mean 'A'?"),
        (HEAD + ",100,11\n", "the row has no place"),
        (HEAD + "A,100,11\nA,,12\n", "row 3, column discharge_m3_s: the cell is empty"),
        (HEAD + "A,100,11\nA,200,12\n", "no levels for the section(s) B, C"),
        ("section,level_m\nA,11\nA,12\n", "nothing says in which flood"),
        ("section,discharge,level_m\nA,1,11\nA,2,12\n", "Did you mean 'discharge_m3_s'?"),
        ("chainage_m,q_cfs,level_m\n0,1,11\n0,2,12\n", "a chainage needs a dike"),
        (on_each_dike("chainage_m,q_cfs,level_m", [(2100, 1, 11), (2100, 2, 12)]), "A, B, C"),
    ],
)
def test_a_faulty_table_is_refused(folder, levels, said):
    assert said in refusal(folder, levels=levels)


def test_what_is_unused_or_doubtful_is_named(tmp_path):
    folder = write_assessment(tmp_path, "{file: flows.csv, design_level_m: 12}")
    (folder / "levels.csv").write_text(rivers.levels_by_section((10, 20)))
    said = "\n".join(map(str, api.load(folder).warnings))
    assert "no result reads 'gauges.G.design_level_m'" in said
    assert "an ordinary year's flood is above all of the river model's" in said
    write_assessment(folder, more="hindcast: {year: 1990, level_m: 13}\n")
    assert "the gauge 'G' has no levels of its own" in refusal(folder)


@pytest.mark.workflow
def test_a_run_and_its_forecast(folder, tmp_path_factory):
    out = assessed(folder / "config.yaml", tmp_path_factory.mktemp("new") / "results")
    assert_exact(Folder(out))
    page = (out / "report.html").read_text("utf-8")
    assert "Levels from a river model" in page and "river model's at section B" in page
    said = json.loads(ringdike("forecast", out, "--discharge", 1100, "--json").stdout)
    assert said["probability"] == pytest.approx(ring_failure(1100), rel=0.005)
    for row in said["sections"]:
        assert row["water_level_m"] == pytest.approx(water(row["section"], 1100))
    far = ringdike("forecast", out, "--discharge", 2500 / 0.3048**3, "--units", "us").stdout
    assert f"{water('B', 2500) / 0.3048:.2f} ft = {water('B', 2500):.2f} m at section B" in far
    assert "beyond those of the river" in far
    unplaced = ringdike("forecast", out, "--level", 14)
    assert unplaced.returncode == 2 and "Give --discharge" in unplaced.stderr


@pytest.mark.workflow
@pytest.mark.thorough
def test_a_second_run_follows_an_edit_and_the_comparison_names_it(folder, tmp_path_factory):
    out = assessed(folder / "config.yaml", tmp_path_factory.mktemp("new") / "results")
    old = shutil.copytree(out, out.with_name("old"))
    (folder / "levels.csv").write_text(rivers.levels_by_section(FLOWS[::2]))
    assert_exact(Folder(assessed(folder / "config.yaml", out)), flows=FLOWS[::2])
    found = compare(Folder(old), Folder(out), print)
    assert [own["what"] for own in found["changes"]] == ["levels from the river model"]
    (ring,) = found["rings"]
    assert ring["parts"]["gauge record"] == pytest.approx(ring["change"]) != 0
