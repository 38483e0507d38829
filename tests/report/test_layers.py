"""What the map shows under the dikes."""

import base64
import io
import json
import shutil

import numpy as np
import pytest
import rasterio
import yaml
from helpers.commands import TINY
from helpers.stored import opened
from PIL import Image
from pyproj import Transformer

from ringdike import api
from ringdike.plots.backdrop import backdrop
from ringdike.plots.sheet import Sheet
from ringdike.report.page import write_report

WEST, NORTH = 150_000, 431_000
LINE = [[WEST, 430_000], [WEST + 2000, 430_000]]


def geojson(path, kind, coordinates, crs=None, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    features = [{"type": "Feature", "properties": properties, "geometry": geometry}]
    system = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features} | system))


def raster(path, bands):
    about = {
        "driver": "GTiff",
        "width": 200,
        "height": 200,
        "count": len(bands),
        "dtype": bands.dtype,
    }
    frame = rasterio.Affine(10, 0, WEST, 0, -10, NORTH)
    with rasterio.open(path, "w", crs="EPSG:28992", transform=frame, **about) as file:
        file.write(bands)


@pytest.fixture
def layered(folder, settings, align):
    """A hill, a red field and a house, each 500 m north of the dike's middle."""
    align(f"LINESTRING ({LINE[0][0]} {LINE[0][1]}, {LINE[1][0]} {LINE[1][1]})")
    near = np.hypot(*(np.indices((200, 200)) - np.array([49.5, 99.5])[:, None, None])) < 6
    raster(folder / "inputs/land.tif", 5.0 * near[None])
    raster(folder / "inputs/photo.tif", np.uint8([255 + 0 * near, 255 * ~near, 255 * ~near]))
    degrees = Transformer.from_crs(28992, 4326, always_xy=True).transform(WEST + 1000, 430_500)
    geojson(folder / "inputs/house.geojson", "Point", degrees)
    layers = {"<b>Houses": "house.geojson", "Land": "land.tif", "Photo": "photo.tif"}
    return opened(folder, settings | {"report": {"layers": layers}})


def test_layers_in_any_system_lie_where_they_belong(layered):
    sheet = Sheet.of(layered, layered.table("sections"))
    land, photo, house = backdrop(layered.config, sheet, layered.input_file)
    assert house.points[0] - sheet.bounds.mean(axis=0) == pytest.approx([0, 500], abs=3)
    for layer in (land, photo):
        picture = Image.open(io.BytesIO(base64.b64decode(layer.address.partition(",")[2])))
        pixels = np.array(picture, float)
        odd = np.abs(pixels - np.median(pixels, axis=(0, 1))).sum(axis=2) > 45
        odd[:8], odd[-8:], odd[:, :12], odd[:, -12:] = 0, 0, 0, 0
        down, across = (np.argwhere(odd).mean(axis=0) + 0.5) / odd.shape
        start, right, below = layer.corners
        middle = start + across * (right - start) + down * (below - start)
        assert middle == pytest.approx(house.points[0], abs=12)


def test_a_reader_turns_a_layer_off(layered, reader):
    write_report(layered, layered.folder / "report.html")
    assert reader.open(layered.folder / "report.html").texts(".layer") == [
        "Land",
        "Photo",
        "<b>Houses",
    ]
    reader.one("[name=layer2]").click()
    hidden = (
        "return [...document.querySelectorAll('[data-layer][hidden]')].map(e => e.dataset.layer)"
    )
    assert reader.run(hidden) == ["2"]


def test_a_layer_that_cannot_be_drawn_is_named(tmp_path):
    case = shutil.copytree(TINY, tmp_path / "case")
    config = yaml.safe_load((case / "config.yaml").read_text()) | {
        "report": {"layers": {"A": "a.geojson"}}
    }
    (case / "config.yaml").write_text(yaml.safe_dump(config))
    geojson(case / "a.geojson", "Point", [100, 10])
    assert any("no alignment" in str(own) for own in api.load(case).warnings)
    geojson(case / "alignment.geojson", "LineString", LINE, "EPSG:28992", dike="river")
    assert any(
        "a.geojson: it is not drawn, since nothing" in str(w) for w in api.load(case).warnings
    )
    (case / "a.geojson").write_text("no map")
    with pytest.raises(api.InputError, match=r"a\.geojson: it cannot be read"):
        api.load(case)
