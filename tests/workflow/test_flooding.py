"""The example `polder` from its terrain to its risk, and what an edit computes again."""

import json
import re
import shlex
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import yaml
from helpers.commands import assessed, ringdike
from helpers.flood_cases import write_raster
from helpers.pages import check_us_page
from rasterio.warp import calculate_default_transform, reproject
from selenium.webdriver.support.select import Select

from ringdike import api
from ringdike.cli.init import example_files, write_folder
from ringdike.errors import Findings, InputError
from ringdike.inputs.flooding.exposure import read_exposure
from ringdike.inputs.flooding.land import read_polder

QUICK = {"cell_m": 100, "levels": [0.4, 1.0], "fall_h": 24, "tolerance": 0.1}


def example(folder, **keys):
    write_folder(folder, example_files("polder"))
    config = yaml.safe_load((folder / "config.yaml").read_text("utf-8"))
    config["flooding"] |= QUICK | keys
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    return folder / "config.yaml"


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    root = tmp_path_factory.mktemp("polder")
    return assessed(example(root / "in"), root / "out")


def at(path, x, y):
    with rasterio.open(path) as raster:
        return next(raster.sample([(150_000 + x, 430_000 + y)]))[0]


def test_the_floods_give_the_risk_and_the_maps(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = api.open_results(run)
    floods, (total,) = results.table("inundations"), results.table("flood_risk").itertuples()
    assert floods.mass_error.abs().max() < 1e-4 and floods.site.nunique() < 6
    east = results.table("breach_sites").set_index("section").site["East"]
    low, high = (run / own for own in floods[floods.site == east]["map"])
    assert np.isnan(at(low, 700, 1100)) and at(low, 1800, 600) > 0.5 and at(high, 700, 1100) > 1
    annual = results.table("ring").annual_probability[0]
    assert 0.3 * annual < total.flood_probability <= annual * (1 + 1e-6)
    assert at(high.with_name("flood_probability.tif"), 1800, 600) <= total.flood_probability * 1.001
    assert total.annual_damage == pytest.approx(results.table("risk").annual_damage[0], rel=0.15)
    assert floods.damage.min() * annual < total.annual_damage < total.value * annual
    assert f"The flood from a breach at {east}" in (run / "report.html").read_text("utf-8")
    assert ringdike("verify", run).returncode == ringdike("compare", run, run).returncode == 0


def test_the_map_shows_the_terrain_and_the_floods_where_they_are(run, reader):
    assert reader.open(run / "report.html").texts(".layer") == ["terrain", "buildings"]
    for name, legend in (("depth", "0 to 0.5 m"), ("individual", "up to 1 in a million")):
        Select(reader.one("[name=colour]")).select_by_value(name)
        assert reader.texts(".atlas .legend li")[0] == legend
        water, dike = (
            reader.run("return arguments[0].getBoundingClientRect()", reader.one(own))
            for own in (f".land[data-for={name}] image", ".dikes")
        )
        for side in ("left", "right", "top", "bottom"):
            assert water[side] == pytest.approx(dike[side], abs=0.2 * dike["height"])
    assert reader.serious_findings() == []
    assert check_us_page(run) > 50


def test_a_forecast_has_its_expected_damage(run):
    found = json.loads(ringdike("forecast", run, "--level", 14.5, "--json").stdout)
    worst = api.open_results(run).table("inundations").damage.max()
    assert found["expected_damage"] == pytest.approx(worst * found["probability"], rel=0.02)


@pytest.mark.thorough
def test_the_copied_inputs_give_the_same_tables_in_one_process(run):
    ours, stored = api.assess(api.load(run / "inputs")), api.open_results(run)
    for name in ("inundations", "breach_sites", "flood_risk", "risk", "fn_curve"):
        pd.testing.assert_frame_equal(ours.table(name), stored.table(name))
    assert ours.figure("inundation", section="West").axes


def test_no_flood_is_simulated_again_for_a_soil_a_value_or_a_typed_row(run):
    def times():
        return {path: path.stat().st_mtime_ns for path in run.glob("logs/simulate_flood/*/*.log")}

    before, earlier, case = times(), api.open_results(run).table("inundations"), run.parent / "in"
    edit(case / "subsoil.csv", "1.5~3", "1~2")
    for key in ("value", "contents"):
        edit(case / "buildings.geojson", f'"{key}": ', f'"{key}": 10')
    (case / "consequences.csv").write_text("section,damage\nNorth 1,1e13\n")
    after = api.open_results(assessed(case / "config.yaml", run))
    assert times() == before and len(before) == len(earlier)
    assert (after.table("inundations").damage > 10 * earlier.damage).all()
    assert after.table("breach_sites").consequences.tolist() == ["both"] + ["simulated"] * 5
    typed = after.table("sections").set_index("section").annual_probability["North 1"] * 1e13
    assert after.table("risk").annual_damage[0] == pytest.approx(typed, rel=0.02)


def polder_of(config):
    assessment, findings = api.load(config), Findings()
    keys = assessment.config.flooding
    polder = read_polder(keys, assessment.model.region, findings)
    return polder, read_exposure(keys, polder.basin, polder.area, findings), findings


def heights(folder):
    with rasterio.open(folder / "terrain.tif") as raster:
        return raster.read(1) / 100, raster.transform, raster.bounds


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:25831"])
def test_a_terrain_in_another_system_holds_the_same_land(tmp_path, crs):
    config = example(tmp_path, cell_m=40)
    first, (z, old, bounds) = polder_of(config)[0], heights(tmp_path)
    new, columns, rows = calculate_default_transform("EPSG:28992", crs, 240, 160, *bounds)
    moved = np.full((rows, columns), np.nan)
    reproject(
        z, moved, old, src_crs="EPSG:28992", dst_transform=new, dst_crs=crs, dst_nodata=np.nan
    )
    write_raster(tmp_path / "terrain.tif", moved, new.c, new.f, new.a, crs)
    other = polder_of(config)[0]
    sizes = [np.fmax(13 - own.bed, 0).sum() * own.frame.cell**2 for own in (first, other)]
    assert sizes[1] == pytest.approx(sizes[0], rel=0.04)


def test_land_use_gives_roughness_worth_and_people_and_polygons_count_as_buildings(tmp_path):
    config = example(
        tmp_path, land_use="use.tif", land_uses="uses.csv", buildings="b.gpkg", terrain="tiles"
    )
    houses, (z, *_) = gpd.read_file(tmp_path / "buildings.geojson"), heights(tmp_path)
    houses.set_geometry(houses.buffer(5)).to_crs(4326).to_file(tmp_path / "b.gpkg")
    (tmp_path / "tiles").mkdir()
    z[70:90, 160:180] = np.nan
    for n in (0, 1):
        write_raster(
            tmp_path / f"tiles/{n}.tif",
            z[:, 120 * n :][:, :120],
            150_000 + 1200 * n,
            431_600,
            10,
            "EPSG:28992",
        )
    write_raster(tmp_path / "use.tif", np.array([[1.0, 2, 7]] * 2), 150_000, 431_600, 800)
    rows = (
        "class,curve,value_per_m2,people_per_km2,manning",
        "1,JRC agriculture Europe,2,,0.1",
        "2,,,100,",
    )
    (tmp_path / "uses.csv").write_text("\n".join(rows))
    polder, items, findings = polder_of(config)
    assert set(polder.manning[polder.basin.inside].round(6)) == {0.1, 0.06}
    assert items.building.sum() == len(houses)
    worth = houses.value.sum() + houses.contents.sum()
    assert items.value.sum() - worth == pytest.approx(2 * 600 * 1200, rel=0.1)
    assert items.people.sum() - houses.people.sum() == pytest.approx(96, rel=0.1)
    said = " ".join(map(str, findings.warnings))
    assert "of use.tif: 7" in said and "it has no heights in" in said


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        ("feet", r"differs from the sections' land levels by \+2\d.\d m"),
        ("elsewhere", "no heights in 100.0%"),
        ("tiny cells", "Set flooding.cell_m to 0.4"),
        ("open line", "encloses no land"),
        (("residential Europe", "residentail Europe"), "row 1, column type: .* Did you mean"),
        (('"floor_height_m"', '"floor_height"'), "no attribute 'floor_height_m'"),
        (('"contents": 80000', '"contents": null'), "column contents: .* is no number"),
    ],
)
def test_a_faulty_land_is_refused_by_name(tmp_path, fault, said):
    config = example(tmp_path, cell_m=0.2 if fault == "tiny cells" else 100)
    if fault in ("feet", "elsewhere"):
        z = heights(tmp_path)[0] / (0.3048 if fault == "feet" else 1)
        write_raster(
            tmp_path / "terrain.tif",
            z,
            150_000 + 9000 * (fault != "feet"),
            431_600,
            10,
            "EPSG:28992",
        )
    elif fault == "open line":
        edit(tmp_path / "alignment.geojson", "[150200, 431400]]", "[150200, 431300]]")
    elif fault != "tiny cells":
        edit(tmp_path / "buildings.geojson", *fault)
    with pytest.raises(InputError, match=said):
        api.load(config)


@pytest.mark.thorough
def test_overflow_breaches_by_its_own_model_and_takes_no_more_than_the_river(tmp_path):
    config = example(tmp_path, levels=[0.7, 1.1], tolerance=0)
    dyje = example_files("dyje")
    (tmp_path / "parameters.csv").write_bytes(dyje["parameters.csv"])
    (tmp_path / "discharges.csv").write_text("level_m,discharge_m3_s\n8,0\n11,60\n14,200\n15,270\n")
    settings = yaml.safe_load(config.read_text()) | {"mechanisms": {"breach": {}}}
    config.write_text(yaml.safe_dump(settings))
    floods = api.assess(api.load(config)).table("inundations")
    assert floods.growth.tolist() == ["verheij", "overflow"] * 6
    assert floods.limited_by_the_river.any() and floods.peak_inflow_m3_s.max() < 230
    assert (floods.damage > 0).all()


def test_a_deep_river_beside_the_dike_does_not_keep_the_breach_from_the_land(tmp_path):
    """The cells along the dike then hold the river's bed, behind the crest."""
    config, (z, *_) = example(tmp_path, cell_m=70), heights(tmp_path)
    before = polder_of(config)[0]
    z[:18], z[142:], z[:, :18] = 2, 2, 2
    write_raster(tmp_path / "terrain.tif", z, 150_000, 431_600, 10, "EPSG:28992")
    after = polder_of(config)[0]
    assert after.bed == pytest.approx(before.bed, nan_ok=True)
    for number in range(6):
        assert after.basin.sills[:, *after.breach_cells(number)[0]].max() < 11


def test_muncie_from_its_files_to_its_annual_damage(reference, tmp_path, monkeypatch):
    """The commands and the keys of the manual."""
    for path in (reference / "muncie").iterdir():
        (tmp_path / path.name).symlink_to(path)
    monkeypatch.chdir(tmp_path)
    text = (Path(__file__).parents[2] / "docs/flooding.md").read_text("utf-8").split("## Muncie")[1]
    survey, keys = re.findall(r"```\w+\n(.*?)```", text, re.DOTALL)
    assert ringdike(*shlex.split(survey.replace("\\\n", ""))[1:]).returncode == 0
    with Path("muncie/config.yaml").open("a", encoding="utf-8") as config:
        config.write(keys)
    results = api.open_results(assessed("muncie/config.yaml", Path("out")))
    (total,), floods = results.table("flood_risk").itertuples(), results.table("inundations")
    assert total.buildings == 403 and total.value == pytest.approx(158_886_279 + 151_105_596)
    assert total.area_km2 == pytest.approx(325.3 * 0.004047, rel=0.03)
    assert 0 < total.flood_probability <= results.table("ring").annual_probability[0] * 1.0001
    assert floods.mass_error.abs().max() < 1e-4
    assert f"{total.annual_damage / 1e6:.1f} million dollars a year" in text
    assert next(Path("out/maps").glob("*/individual_risk.tif"))
