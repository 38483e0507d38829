"""`ringdike forecast`: the ring's probability in a coming flood, and where to patrol."""

import json
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ringdike.errors import InputError
from ringdike.support.shown_units import Units

if TYPE_CHECKING:
    from ringdike.decisions.forecast import Peaks
    from ringdike.results.store import Results

_METRES = {"si": 1.0, "us": 0.3048}


def forecast(
    results: Annotated[Path, typer.Argument(help="A results folder.")],
    level: Annotated[
        list[float] | None,
        typer.Option(help="The peak at the gauge, in m. Repeat it for an ensemble."),
    ] = None,
    discharge: Annotated[
        list[float] | None,
        typer.Option(help="The peak in m³/s, where a river model rates the gauge. Repeatable."),
    ] = None,
    units: Annotated[
        str | None,
        typer.Option(help="si, or us if --level and --sd are in ft and --discharge in ft³/s."),
    ] = None,
    series: Annotated[
        Path | None, typer.Option(help="A table of levels by time, with a column for each member.")
    ] = None,
    sd: Annotated[
        float, typer.Option(min=0, max=10, help="The peak's standard error, in m.")
    ] = 0.0,
    gauge: Annotated[str | None, typer.Option(help="The gauge, if there are several.")] = None,
    top: Annotated[int, typer.Option(min=1, help="How many sections to print.")] = 10,
    plot: Annotated[Path | None, typer.Option(help="Draw the map to this file.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """What a forecast flood means. No mechanism is run again."""
    from ringdike.decisions.forecast import Peaks
    from ringdike.inputs.gauges.forecast import read_peaks
    from ringdike.results.folder import Folder

    if bool(level) + bool(series) + bool(discharge) != 1:
        raise InputError("Give either --level or --series, or else --discharge.")
    if (metres := _METRES.get((units or "si").lower())) is None:
        raise InputError(f"--units is '{units}': it should be si or us.")
    members = [own * metres for own in level or ()] or [q * metres**3 for q in discharge or ()]
    members = members or read_peaks(Path(str(series)))
    if not all(map(math.isfinite, [*members, sd])):
        raise InputError("A level and its error must be numbers.")
    stored = Folder.opened(results)
    if not (units or series) and stored.config.units == "us":
        given = "--level was read in metres" if level else "--discharge was read in m³/s"
        print(f"{given}. For US units, add --units us.", file=sys.stderr)
    gauge = _gauge(stored, gauge)
    peaks = Peaks.of(_as_levels(stored, gauge, members, bool(discharge)), sd * metres)
    rings = [_ring(stored, name, gauge, peaks) for name in _loaded(stored, gauge)]
    if plot:
        from ringdike.plots.forecast import draw_forecast

        draw_forecast(stored, rings, plot)
    if as_json:
        worst = max(rings, key=lambda ring: ring["probability"])
        print(json.dumps(worst | {"gauge": gauge, "members": len(members), "rings": rings}))
    else:
        peak = stored.units.level(peaks.mean)
        if metres != 1 and stored.units.system != "us":
            peak = f"{Units('us').level(peaks.mean)} = {peak}"
        for ring in rings:
            print("\n".join(_lines(ring, gauge, peak, top, stored.units)))


def _gauge(results: "Results", name: str | None) -> str:
    from ringdike.errors import suggest

    used, own = set(results.table("sections").gauge), set(results.table("ring").gauge)
    if name is None and len(own) > 1:
        raise InputError(
            f"The rings have different gauges. Name one with --gauge. {suggest('', used)}"
        )
    if name is not None and name not in used:
        raise InputError(f"There is no gauge '{name}'. {suggest(name, used - {''})}")
    return name or own.pop()


def _as_levels(results: "Results", gauge: str, peaks: list[float], flows: bool) -> list[float]:
    """A level needs a gauge that has a place."""
    rating = results.region.ratings.get(gauge)
    if not flows:
        if rating and rating.section and not results.config.gauges[gauge].section:
            raise InputError(
                f"The gauge '{gauge}' has discharges only. Give --discharge, or name the place of "
                f"the level in gauges.{gauge}.section and run again."
            )
        return peaks
    if rating is None:
        raise InputError("No river model rates this gauge. Give its level with --level.")
    if min(peaks) < 0:
        raise InputError("--discharge cannot be negative.")
    return [float(rating.level_at(own)) for own in peaks]


def _loaded(results: "Results", gauge: str) -> list[str]:
    return list(results.table("sections", gauge=gauge).ring.unique())


def _ring(results: "Results", name: str, gauge: str, peaks: "Peaks") -> dict[str, Any]:
    from dataclasses import replace

    from ringdike.decisions.forecast import expected_losses, ring_forecast, section_forecast
    from ringdike.loads.floods import Floods

    (ring,) = results.table("ring", ring=name).itertuples()
    floods = Floods(ring.gauge, results.flood_curves)
    own = replace(peaks, levels=floods.at_reference(gauge, peaks.levels))
    tables = {table: results.table(table) for table in ("mechanisms", "fragility")}
    tables["sections"] = results.table("sections", ring=name)
    fragility = results.table("ring_fragility", ring=name)
    modelled, rating = results.region.modelled, results.region.ratings.get(gauge)
    sections = section_forecast(tables, floods, own, results.config.grades, modelled)
    warnings, beyond = [], 0
    for row in tables["sections"].itertuples():
        if model := modelled.get(row.section):
            beyond += not model.lowest <= floods.at_gauge(row.gauge, own.mean) <= model.highest
    if beyond:
        warnings.append(f"at {beyond} section(s) this flood lies beyond those of the river model")
    low, high = fragility.gauge_level_m.iloc[[0, -1]]
    if not low <= own.mean <= high:
        warnings.append(
            f"the curves run from {low:.2f} to {high:.2f} m; check the level's unit and datum"
        )
    rivers = results.table("ring_rivers", ring=name, case="alone").gauges
    if others := [own for own in rivers if gauge not in own.split("; ")]:
        warnings.append(
            f"the flood at {' and '.join(others)} is taken to be equally rare, which the annual "
            "result does not assume. For those sections, give their own forecast with --gauge"
        )
    if ring.not_assessed:
        warnings.append("some mechanisms were not assessed, so the true probability is higher")
    return {
        "ring": name,
        "level_m": peaks.mean,
        **({"level_at_section": rating.section} if rating and rating.section else {}),
        "probability": ring_forecast(fragility, own),
        **expected_losses(results.table("risk_by_level", ring=name), own),
        "sections": sections.to_dict("records"),
        "warnings": warnings,
    }


def _lines(ring: dict[str, Any], gauge: str, peak: str, top: int, units: Units) -> list[str]:
    from ringdike.results.wording import chance, label, money, number

    place = f" at {gauge}" * bool(gauge)
    place = f" at section {ring['level_at_section']}" if "level_at_section" in ring else place
    return [
        f"{ring['ring']}: failure probability {chance(ring['probability'])} "
        f"for a peak of {peak}{place}",
        *(
            f"Expected {kind}: {worded(ring[f'expected_{kind}'])}"
            for kind, worded in (("damage", money), ("fatalities", lambda own: number(own, 2)))
            if f"expected_{kind}" in ring
        ),
        *(f"Warning: {units.text(text)}." for text in ring["warnings"]),
        "Patrol first:",
        *(
            f"  {row['section']:<12} {chance(row['probability']):>12}  grade {row['grade']}  "
            + label(row["mechanism"])
            + ", above its danger level" * row["above_danger_level"]
            for row in ring["sections"][:top]
        ),
    ]
