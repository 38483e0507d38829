"""The sections with their results, for a GIS."""

import warnings
from pathlib import Path

import geopandas as gpd
import numpy as np
import pyogrio

from ringdike.report.map_style import style_table
from ringdike.results.lines import section_layer
from ringdike.results.store import Results
from ringdike.support.files import replacing

_NO_DATE = "1970-01-01T00:00:00.000Z"  # a GeoPackage must carry one; the clock would change bytes


def write_map(results: Results, path: str | Path) -> None:
    layer = section_layer(results)
    before = pyogrio.get_gdal_config_option("OGR_CURRENT_DATE")
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": _NO_DATE})
    try:
        with replacing(path) as scratch, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            scratch.unlink(missing_ok=True)
            layer.to_file(
                scratch,
                layer="sections",
                driver="GPKG",
                index=False,
                geometry_type="LineString",
                VERSION="1.3",  # older GIS programs warn of 1.4
            )
            style = style_table("sections", layer.annual_probability.notna().any())
            pyogrio.write_dataframe(style, scratch, layer="layer_styles", driver="GPKG")
    finally:
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": before})


def write_geojson(results: Results, path: str | Path) -> None:
    """In longitude and latitude. Lines in a local grid have no place there, and are left out."""
    layer = section_layer(results).replace([np.inf, -np.inf], np.nan)
    if layer.crs is not None and layer.crs.geodetic_crs is not None:
        layer = layer.to_crs("EPSG:4326")
    else:
        layer = gpd.GeoDataFrame(layer.drop(columns="geometry"), geometry=[None] * len(layer))
    with replacing(path) as scratch:
        scratch.write_text(layer.to_json(drop_id=True, ensure_ascii=False), encoding="utf-8")
