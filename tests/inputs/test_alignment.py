import json

import geopandas as gpd
import pytest
from shapely import LineString

from ringdike.config.inputs import Inputs
from ringdike.errors import InputError
from ringdike.inputs.dike.alignment import length_m, read_alignment

FEET = "+proj=tmerc +lon_0=5 +datum=WGS84 +units=ft"
LINE = {"type": "LineString", "coordinates": [[5, 52], [5, 52.018]]}


def geojson(*features):
    listed = [{"type": "Feature", "properties": p, "geometry": g} for p, g in features]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def test_chainage_is_stated_or_the_length_on_the_ground(tmp_path):
    path = tmp_path / "alignment.geojson"
    stated = {"Dike": "007", "from_m": "1+000", "to_m": 3000}
    path.write_text(geojson(({"Dike": "river"}, LINE), (stated, LINE)), encoding="utf-16")
    lines = read_alignment(path)
    assert lines["dike"].tolist() == ["007", "river"]
    assert lines["from_m"].tolist() == [1000, 0]
    assert lines["to_m"].tolist() == pytest.approx([3000, 2002.8], abs=0.1)


@pytest.mark.parametrize("name", ["lines.geojson", "lines.gpkg"])
def test_a_projection_does_not_change_the_length(tmp_path, name):
    lines = gpd.GeoDataFrame({"dike": ["a"]}, geometry=[LineString(LINE["coordinates"])], crs=4326)
    lines.to_crs(3857).to_file(tmp_path / name)
    read = read_alignment(tmp_path / name)
    assert (read.crs.to_epsg(), read["to_m"][0]) == (3857, pytest.approx(2002.8, abs=0.1))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{", "not valid JSON"),
        ("[]", "cannot be read as a map"),
        (geojson(), "no lines"),
        (geojson(({}, LINE)), "'dike' is missing"),
        (geojson(({"dike": "a"}, None)), "not one unbroken line"),
        (geojson(({"dike": "a"}, LINE), ({"dike": "a"}, LINE)), "feature 2: a second line"),
        (geojson(({"dike": "a"}, LINE | {"coordinates": [[30, 117], [31, 117]]})), "Longitude"),
    ],
)
def test_refused(tmp_path, text, words):
    (tmp_path / "alignment.geojson").write_text(text)
    with pytest.raises(InputError, match=words):
        read_alignment(tmp_path / "alignment.geojson")


def test_a_dike_without_a_line(case):
    case.write("alignment.geojson", geojson(({"dike": "River"}, LINE)))
    assert "no line for dike 'river'" in case.read().warnings[0].message


def pieces(crs=28992):
    lines = [LineString([(1.5e5 + x, 4.6e5), (1.5e5 + x + 500, 4.6e5)]) for x in (0, 500)]
    names = {"Vak": ["A", "B"], "van": [0, 500], "tot": [500, 1000]}
    return gpd.GeoDataFrame(names, geometry=lines, crs=28992).to_crs(crs)


@pytest.mark.parametrize(("name", "crs"), [("a.shp", FEET), ("a.gpkg", 4326), ("a.shp.zip", 3857)])
def test_a_line_for_each_section_with_mapped_properties(case, name, crs):
    pieces(crs).to_file(case.folder / name, driver="GPKG" if "gpkg" in name else "ESRI Shapefile")
    layout = case.read().layout
    inputs = Inputs(columns={"alignment": {"from_m": "van", "to_m": "tot"}})
    lines = read_alignment(case.folder / name, inputs, layout)
    assert lines[["dike", "from_m", "to_m"]].values.tolist() == [
        ["river", 0, 500],
        ["river", 500, 1000],
    ]
    assert length_m(lines.geometry[0], lines.crs) == pytest.approx(500, abs=0.1)
    lines = read_alignment(
        case.folder / name, Inputs(columns={"alignment": {"section": "Vak"}}), layout
    )
    assert lines.to_m.tolist() == layout.to_m[:2].tolist()


def test_layers_and_a_missing_coordinate_system_are_asked_for(tmp_path):
    lines = pieces().rename(columns={"Vak": "dike"})
    for layer in ("old", "new"):
        lines.to_file(tmp_path / "a.gpkg", layer=layer)
    with pytest.raises(InputError, match="alignment_layer"):
        read_alignment(tmp_path / "a.gpkg")
    assert len(read_alignment(tmp_path / "a.gpkg", Inputs(alignment_layer="new"))) == 2
    lines.to_file(tmp_path / "a.shp")
    (tmp_path / "a.prj").unlink()
    with pytest.raises(InputError, match="alignment_crs"):
        read_alignment(tmp_path / "a.shp")
    assert read_alignment(tmp_path / "a.shp", Inputs(alignment_crs="EPSG:28992")).crs == 28992


def test_a_dutch_section_layer(case, reference):
    path = reference / "dutch/7-2_sections.geojson"
    lines = read_alignment(path, None, case.read().layout)
    assert (len(lines), lines.to_m[0]) == (len(json.loads(path.read_text())["features"]), 575)
    drawn = sum(length_m(line, lines.crs) for line in lines.geometry)
    assert drawn == pytest.approx(lines.to_m.max(), rel=0.01)
