"""What a map shows under the dikes: shaded terrain, pictures, and the user's lines and points."""

import base64
import io
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ringdike.arrays import Array
from ringdike.config.flooding import RASTERS
from ringdike.config.keys import Config
from ringdike.errors import InputError, Problem
from ringdike.plots.sheet import Projection, Sheet

PAPER = "#f3f5f4"
_PIXELS, _MARGIN, _MOST_FEATURES = 900, 0.3, 20_000
_COLOURS = ("#6f6455", "#2b7bba", "#3f7d4e", "#8e5ea2")
_ANYWHERE = "EPSG:3857"
"""Stands in for a local grid, on both sides of a warp."""


@dataclass(frozen=True, eq=False)
class Layer:
    """A picture has an `address` and its upper left, upper right and lower left `corners`."""

    name: str
    address: str = ""
    corners: Array | None = None
    colour: str = ""
    lines: Sequence[Array] = ()
    areas: Sequence[Array] = ()
    points: Array = field(default_factory=lambda: np.zeros((0, 2)))

    @property
    def is_empty(self) -> bool:
        return not (self.address or self.lines or self.areas or len(self.points))


def backdrop(config: Config, sheet: Sheet, found_at: Callable[[Path], Path] = Path) -> list[Layer]:
    """The configured layers, over the terrain and the buildings of the floods; pictures first."""
    if sheet.projection is None:
        return []
    given: list[tuple[str, list[Path], str | None, str | None]] = []
    if own := config.flooding:
        given.append(("terrain", own.terrain, own.crs, None))
        if houses := own.buildings:
            given.append(("buildings", [houses.file], houses.crs or own.crs, houses.layer))
    given += [(name, [path], None, None) for name, path in config.report.layers.items()]
    box, layers = sheet.bounds + _MARGIN * sheet.span * np.array([[-1], [1]]), list[Layer]()
    for name, files, crs, layer in given:
        paths = list(map(found_at, files))
        try:
            if paths[0].suffix.lower() in RASTERS:
                layers.append(_picture(name, paths, crs, sheet.projection, box))
            else:
                colour = _COLOURS[sum(bool(own.colour) for own in layers) % len(_COLOURS)]
                shapes = _features(paths[0], layer, crs, sheet.projection, box)
                layers.append(Layer(name, colour=colour, **shapes))
        except (OSError, RuntimeError, ValueError) as error:
            message = "it cannot be read as a map" if paths[0].exists() else "it does not exist"
            remedy = "Give report.layers a GeoTIFF, an ASCII grid, GeoJSON, a GeoPackage or a .shp."
            raise InputError(Problem(paths[0].name, message, remedy)) from error
    return sorted(layers, key=lambda own: not own.address)


def address_of(pixels: Any, kind: str = "png") -> str:
    """Of rows of RGB or RGBA bytes."""
    from PIL import Image

    Image.fromarray(np.ascontiguousarray(pixels, np.uint8)).save(buffer := io.BytesIO(), kind)
    return f"data:image/{kind};base64,{base64.b64encode(buffer.getvalue()).decode()}"


def rgb(colour: str) -> Array:
    return np.frombuffer(bytes.fromhex(colour[1:]), np.uint8).astype(float)


def _picture(
    name: str, paths: list[Path], crs: str | None, to_map: Projection, box: Array
) -> Layer:
    """One band is a terrain, and three or a colour table are a picture."""
    bands = _warped(paths, crs, to_map, box)
    known = np.asarray(np.isfinite(bands).all(axis=0))
    if not known.any():
        return Layer(name)
    rows, columns = (np.flatnonzero(known.any(axis=axis))[[0, -1]] + (0, 1) for axis in (1, 0))
    window, cell = (slice(*rows), slice(*columns)), np.ptp(box, axis=0).max() / _PIXELS
    bands, known = bands[:, *window], known[window]
    if len(bands) == 1:
        colours = _shaded(bands[0], known)
    else:  # paler, so that the dikes stand out
        colours = 90 + 165 * np.moveaxis(bands, 0, -1) / max(np.nanmax(bands), 255)
    (west, east), (north, south) = box[0, 0] + cell * columns, box[1, 1] - cell * rows
    address = address_of(np.where(known[..., None], colours, rgb(PAPER)).clip(0, 255), "jpeg")
    return Layer(name, address, np.array([(west, north), (east, north), (west, south)]))


def _warped(paths: list[Path], crs: str | None, to_map: Projection, box: Array) -> Array:
    import rasterio
    from rasterio.enums import ColorInterp, Resampling
    from rasterio.vrt import WarpedVRT

    cell, scale = np.ptp(box, axis=0).max() / _PIXELS, 1 if to_map.centred else to_map.metres
    width, height = np.ceil(np.ptp(box, axis=0) / cell).astype(int)
    frame = np.array([cell, 0, box[0, 0], 0, -cell, box[1, 1]]) / scale
    target = {"transform": rasterio.Affine(*frame), "width": width, "height": height}
    found = None
    for path in paths:
        with warnings.catch_warnings(action="ignore"), rasterio.open(path) as source:
            systems = _ANYWHERE, _ANYWHERE
            if to_map.centred:
                systems = source.crs or crs or to_map.system.to_wkt(), to_map.centred.to_wkt()
            indexed = source.colorinterp[0] == ColorInterp.palette
            masked = source.nodata is not None or ColorInterp.alpha in source.colorinterp
            how = {"src_crs": systems[0], "crs": systems[1], "add_alpha": not masked}
            how["resampling"] = Resampling.nearest if indexed else Resampling.bilinear
            with WarpedVRT(source, **target, **how) as warped:
                own = warped.read([1, 2, 3] if source.count >= 3 else [1]).astype(float)
                unknown = (warped.read_masks(1) if masked else warped.read(warped.count)) == 0
            if indexed:
                table = np.array([colour[:3] for colour in source.colormap(1).values()], float)
                own = np.moveaxis(table[own[0].astype(int)], -1, 0)
        own[:, unknown] = np.nan
        found = own if found is None else np.where(np.isnan(found), own, found)
    assert found is not None
    return found


def _shaded(heights: Array, known: Array) -> Array:
    """Lit from the north-west, with the relief exaggerated until flat land shows it."""
    low, high = np.percentile(heights[known], [2, 98])
    share = ((heights - low) / max(high - low, 1e-9)).clip(0, 1)[..., None]
    padded = np.pad(heights, 1, "edge")
    facing = np.nan_to_num(padded[2:, 2:] - padded[:-2, :-2])
    light = np.tanh(facing / max(3 * np.percentile(np.abs(facing[known]), 90), 1e-9))[..., None]
    return (rgb("#c5d6c8") * (1 - share) + rgb("#efe6d2") * share) * (1 + 0.2 * light)


def _features(
    path: Path, layer: str | None, crs: str | None, to_map: Projection, box: Array
) -> dict[str, Any]:
    """Of all its layers, unless one is named."""
    import pyogrio

    found = []
    for name in [layer] if layer else [own for own, kind in pyogrio.list_layers(path) if kind]:
        about, _, drawn, _ = pyogrio.raw.read(path, layer=name, columns=[], force_2d=True)
        shapes, system = shapely.from_wkb(drawn), about["crs"]
        if system in (None, "EPSG:4326", "EPSG:4979"):  # GeoJSON says so unasked
            is_degrees = (np.abs(shapely.get_coordinates(shapes)) <= 360).all()
            system = system if system and is_degrees else crs
        found.append(shapely.transform(shapes, lambda xy, own=system: to_map.placed(xy, own)))
    shapes = np.concatenate(found)
    shapes = shapely.get_parts(shapes[np.isfinite(shapely.bounds(shapes)).all(axis=1)])
    shapes = shapes[shapely.intersects(shapely.envelope(shapes), shapely.box(*box.ravel()))]
    size = np.ptp(box, axis=0).max()
    small = shapely.length(shapes) < size / (200 if len(shapes) > _MOST_FEATURES else 2000)
    points = shapely.get_coordinates(shapely.centroid(shapes[small]))
    points = points[np.unique((points * 2000 / size).round(), axis=0, return_index=True)[1]]
    large = shapely.simplify(shapes[~small], size / 8000)
    areas = shapely.get_dimensions(large) == 2
    return {
        "lines": list(map(shapely.get_coordinates, large[~areas])),
        "areas": list(map(shapely.get_coordinates, shapely.get_exterior_ring(large[areas]))),
        "points": points,
    }
