import geopandas as gpd
import pytest
from pyproj import Geod

from ringdike.report.map import write_map
from ringdike.results.folder import Folder
from ringdike.results.lines import section_layer


def test_chainage_is_proportional_along_the_line(folder, align):
    align("LINESTRING (0 0, 2000 0, 2000 2000)")
    results = Folder(folder)
    write_map(results, folder / "map.gpkg")
    layer = gpd.read_file(folder / "map.gpkg", layer="sections")
    assert layer.crs.to_epsg() == 28992
    assert list(layer.length) == pytest.approx(list(2 * layer.length_m))
    assert layer.geometry[0].coords[0] == (0, 0)
    assert layer.geometry[2].coords[-1] == (2000, 2000)
    assert layer.alignment_is_schematic.all()
    assert list(layer.beta_piping) == list(results.table("mechanisms", mechanism="piping").beta)


def test_chainage_follows_the_ground_and_not_the_degrees(folder, align):
    align("LINESTRING (10 60, 10.02 60, 10.02 60.01)", crs="EPSG:4326")
    layer = section_layer(Folder(folder))
    lengths = layer.geometry.map(Geod(ellps="WGS84").geometry_length)
    assert list(2000 * lengths / lengths.sum()) == pytest.approx(list(layer.length_m), rel=1e-4)


def test_a_section_beyond_the_line_has_no_geometry(folder, align):
    align("LINESTRING (0 0, 1000 0)", to_m=1000)
    layer = section_layer(Folder(folder))
    assert list(layer.geometry.isna()) == [False, False, True]
    assert layer.length.sum() == pytest.approx(1000)


def test_without_an_alignment_there_are_attributes_and_no_coordinates(tiny_results):
    layer = gpd.read_file(tiny_results / "map.gpkg", layer="sections")
    assert layer.geometry.isna().all()
    assert layer.alignment_is_schematic.isna().all()
    assert list(layer.beta) == list(Folder(tiny_results).table("sections").beta)


def test_the_same_results_give_the_same_bytes(folder, tiny_results):
    write_map(Folder(folder), folder / "map.gpkg")
    assert (folder / "map.gpkg").read_bytes() == (tiny_results / "map.gpkg").read_bytes()
