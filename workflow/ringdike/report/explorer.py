"""What the page's script needs to redraw a ring for any water level."""

from typing import Any

import numpy as np

from ringdike.loads.floods import Floods
from ringdike.loads.relation import Modelled
from ringdike.model.beta import beta_of
from ringdike.plots.cross_section import layers
from ringdike.plots.palette import GIVEN_FLOOD, Palette
from ringdike.results.findings import Ring, danger_at_gauge
from ringdike.results.store import Results, Row
from ringdike.results.wording import label


def explorer_data(results: Results, ring: Ring, palette: Palette) -> Row:
    """Curves are β against level, to be interpolated as `ringdike forecast` does."""
    fragility, fit = results.table("ring_fragility", ring=ring.name), ring.flood.fit
    names = [name for name in results.mechanisms if name in fragility and fragility[name].any()]
    levels = fragility.gauge_level_m.to_numpy()
    floods = Floods(ring.result["gauge"], results.flood_curves)
    sections, modelled, danger = [], results.region.modelled, danger_at_gauge(results, ring)
    for row in ring.sections.itertuples():
        strata = layers(results.section(row.section))
        reach = " to ".join(map(results.units.chainage, (row.from_m, row.to_m)))
        level = None if np.isnan(danger[row.section]) else round(danger[row.section], 4)
        sections.append(
            {"name": row.section, "dike": row.dike, "length": row.length_m, "reach": reach}
            | {"crest": row.crest_m, "land": row.land_level_m, "incomplete": bool(row.not_assessed)}
            | {"gauge": row.gauge, "offset": float(np.nan_to_num(row.level_offset_m))}
            | _relation(modelled.get(row.section))
            | {"danger": level, "curves": _curves(results.columns("fragility", row.section))}
            | {
                "soils": [
                    [palette.soils[s.soil, s.role].colour, *_plain(at, 2)] for s, *at in strata
                ]
            }
        )
    return {
        "levels": _plain(levels),
        "ring": {"": _beta(fragility.probability)} | {n: _beta(fragility[n]) for n in names},
        "labels": {name: label(name) for name in results.mechanisms},
        "gauges": {
            gauge: _plain(floods.at_gauge(gauge, levels))
            for gauge in sorted(set(ring.sections.gauge) - {floods.reference})
        },
        "floods": [_plain(fit.levels), _beta(fit.exceedance)],
        "datum": ring.flood.datum_m,
        "classes": [[limit, key.colour, key.width] for limit, key in GIVEN_FLOOD.items()],
        "sections": sections,
    }


def _relation(own: Modelled | None) -> Row:
    """With ends beyond any level of the slider, since the page extends nothing."""
    if own is None:
        return {}
    gauge = np.r_[own.gauge[0] - 1000, own.gauge, own.gauge[-1] + 1000]
    return {
        "relation": [_plain(gauge), _plain(own.level_at(gauge))],
        "modelled": [own.lowest, own.highest],
    }


def _curves(table: dict[str, Any]) -> dict[str, list[list[float]]]:
    names, levels, beta = table["mechanism"], table["water_level_m"], beta_of(table["probability"])
    return {n: [_plain(own[names == n], 4) for own in (levels, beta)] for n in dict.fromkeys(names)}


def _beta(probability: Any) -> list[float]:
    return _plain(beta_of(np.asarray(probability)))


def _plain(values: Any, decimals: int = 6) -> list[float]:
    return np.round(np.asarray(values, dtype=float), decimals).tolist()
