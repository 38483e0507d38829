"""An invented region along one river, of any size: for benchmarks, and to try out a cluster.

Each ring has two dikes, and shares the gauge of each with a neighbour. A ring's numbers depend on
the seed and its place alone, so a larger region begins with the smaller one.
"""

import csv
import io
import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import yaml

Row = dict[str, Any]

_YEARS = range(1966, 2026)
_SECTION_M = 400
_DESIGN_HEIGHT = 4.5
_TEMPLATES = 12
_SOILS = """soil,unit_weight_kn_m3,cohesion_kpa,friction_angle_deg,conductivity_m_s,d70_mm
fill,19 ± 0.5,13 ± 3,26 ± 2.5,1e-6,
clay,17.5 ± 0.6,16 ± 25%,19~26,5e-8 ± 50%,
sand,19.5,0,32 ± 2,1.5e-4 ± 50%,0.25 ± 12%
"""
_PARAMETERS = """parameter,value,distribution
crest_error_m,0 ± 0.05,
wind_speed_m_s,14,
water_depth_m,5,
runup_factor,1 ± 0.3,normal
roughness_factor,0.85,
wind_coefficient,1.1,
foreland_m,40~80,
hinterland_m,1500,
exit_distance_m,10,
exit_depth_m,0.3~1,
heave_gradient,0.3,
grain_unit_weight_kn_m3,26,
piping_model_factor,1 ± 0.12,
uplift_model_factor,1 ± 0.10,
slope_model_factor,1 ± 0.05,
drawdown_m,2.5,
"""
_CORRELATION = """quantity,rho_x,distance_m,vertical_distance_m,vertical_share
runup_factor,1,,,
piping_model_factor,1,,,
uplift_model_factor,1,,,
slope_model_factor,1,,,
cohesion,0.25,50,0.5,0.75
friction_angle,0.25,50,0.5,0.75
sand.conductivity,0.25,600,,
thickness,0,200,,
*,0,300,,
"""


def synthetic_region(sections: int, rings: int, seed: int) -> dict[str, bytes]:
    """The files of an assessment, by name. Every ring gets at least two sections."""
    tables: dict[str, list[Row]] = {"sections": [], "dikes": [], "subsoil": []}
    lines, widest = [], math.ceil(sections / rings)
    for ring in range(rings):
        count = sections // rings + (ring < sections % rings)
        rng, halves = np.random.default_rng([seed, 1, ring]), (count - count // 2, count // 2)
        freeboard = rng.uniform(0.7, 1.8)
        for side, size in enumerate(halves):
            dike = f"R{ring + 1:03}{'WE'[side]}"
            reach = {"dike": dike, "from_m": 0, "to_m": size * _SECTION_M}
            tables["dikes"].append(reach | {"ring": _ring(ring), "gauge": _gauge(ring + side)})
            for place in range(size):
                section, strata = _section(rng, dike, place, _land(ring + side), freeboard)
                tables["sections"].append(section)
                tables["subsoil"] += strata
            lines.append(_line(reach, side, ring, math.ceil(math.sqrt(rings)), widest))
    tables["templates"] = list(_templates(np.random.default_rng([seed, 2])))
    fixed = {"soils": _SOILS, "parameters": _PARAMETERS, "correlation": _CORRELATION}
    tables["sources"] = [
        {"table": name, "status": "assumed", "source": "Invented"}
        for name in ("gauge", *tables, *fixed)
    ]
    tables |= {f"gauges/{_gauge(n)}": _record(seed, n) for n in range(rings + 1)}
    crs = {"type": "name", "properties": {"name": "EPSG:32631"}}
    files = {f"{name}.csv": text for name, text in fixed.items()}
    files |= {f"{name}.csv": _csv(rows) for name, rows in tables.items()}
    files["alignment.geojson"] = json.dumps(
        {"type": "FeatureCollection", "crs": crs, "features": lines}
    )
    files["config.yaml"] = _config(rings, seed)
    return {name: text.encode() for name, text in files.items()}


def _ring(number: int) -> str:
    return f"Ring {number + 1:03}"


def _gauge(number: int) -> str:
    return f"G{number + 1:03}"


def _land(gauge: int) -> float:
    return round(10 + 0.3 * gauge, 2)


def _section(
    rng: np.random.Generator, dike: str, place: int, land: float, freeboard: float
) -> tuple[Row, list[Row]]:
    design, start = land + _DESIGN_HEIGHT + rng.uniform(-0.1, 0.1), place * _SECTION_M
    section = {
        "section": f"{dike}-{place + 1:03}",
        "dike": dike,
        "chainage_m": start + _SECTION_M // 2,
        "crest_m": round(design + freeboard + rng.uniform(0, 0.4), 3),
        "land_level_m": round(land + rng.uniform(-0.3, 0.8), 3),
        "design_level_m": round(design, 3),
        "profile": f"T{rng.integers(_TEMPLATES) + 1}",
        "body_soil": "fill",
        "fetch_m": rng.integers(300, 2000),
    }
    reach = {"dike": dike, "from_m": start, "to_m": start + _SECTION_M}
    strata = (("clay", "cover", rng.uniform(3.5, 8)), ("sand", "aquifer", rng.uniform(8, 25)))
    return section, [
        reach | {"soil": soil, "role": role, "thickness_m": f"{thickness:.2f} ± 12%"}
        for soil, role, thickness in strata
    ]


def _templates(rng: np.random.Generator) -> Iterator[Row]:
    for number in range(1, _TEMPLATES + 1):
        width, outer, inner = rng.uniform((5, 2.8, 2.8), (9, 4, 4)).round(1)
        sizes = {"crest_width_m": width, "outer_slope": outer, "inner_slope": inner}
        yield {"template": f"T{number}"} | sizes


def _record(seed: int, gauge: int) -> list[Row]:
    """The same floods pass all gauges, each with some noise of its own."""
    floods = np.random.default_rng([seed, 3]).gumbel(1.9, 0.45, len(_YEARS))
    noise = np.random.default_rng([seed, 4, gauge]).normal(0, 0.1, len(_YEARS))
    levels = (_land(gauge) + floods + noise).round(2)
    return [{"year": year, "level_m": level} for year, level in zip(_YEARS, levels, strict=True)]


def _line(reach: Row, side: int, ring: int, columns: int, widest: int) -> Row:
    """Half a circle. The rings lie in rows."""
    row, column = divmod(ring, columns)
    spacing, turn = widest * _SECTION_M / 2, np.linspace(0.5, 1.5, 25) * np.pi + side * np.pi
    centre = np.array([400_000 + column * spacing, 5_000_000 - row * spacing])
    points = centre + reach["to_m"] / np.pi * np.c_[np.cos(turn), np.sin(turn)]
    geometry = {"type": "LineString", "coordinates": points.round(1).tolist()}
    return {"type": "Feature", "properties": reach, "geometry": geometry}


def _config(rings: int, seed: int) -> str:
    slope = {"pore_pressure": "simple_lines"}
    config = {
        "format": 1,
        "name": "Synthetic region",
        "inputs": {"alignment_is_schematic": True},
        "mechanisms": {
            "overtopping": {},
            "piping": {},
            "inner_slope": slope,
            "outer_slope": slope | {"breach_probability": 0.1},
        },
        "standard": {"probability": 0.005},
        "gauges": {
            _gauge(n): {
                "file": f"gauges/{_gauge(n)}.csv",
                "design_level_m": round(_land(n) + _DESIGN_HEIGHT, 2),
            }
            for n in range(rings + 1)
        },
    }
    text = yaml.safe_dump(config, sort_keys=False, default_flow_style=None)
    return f"# Invented from the seed {seed}. No such place exists.\n{text}"


def _csv(rows: Iterable[Row]) -> str:
    rows, text = list(rows), io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
