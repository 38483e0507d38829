"""`ringdike forecast`: the ring's probability in a coming flood, and where to patrol."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ringdike.errors import InputError

if TYPE_CHECKING:
    from ringdike.decisions.forecast import Peaks
    from ringdike.results.store import Results


def forecast(
    results: Annotated[Path, typer.Argument(help="A results folder.")],
    level: Annotated[
        list[float] | None,
        typer.Option(help="The peak at the gauge, in m. Repeat it for an ensemble."),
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

    if bool(level) == bool(series):
        raise InputError("Give either --level or --series.")
    members = level or read_peaks(Path(str(series)))
    if not all(map(math.isfinite, [*members, sd])):
        raise InputError("A level and its error must be numbers.")
    stored = Folder.opened(results)
    gauge, peaks = _gauge(stored, gauge), Peaks.of(members, sd)
    rings = [_ring(stored, name, gauge, peaks) for name in _loaded(stored, gauge)]
    if plot:
        from ringdike.plots.forecast import draw_forecast

        draw_forecast(stored, rings, plot)
    if as_json:
        worst = max(rings, key=lambda ring: ring["probability"])
        print(json.dumps(worst | {"gauge": gauge, "members": len(members), "rings": rings}))
    else:
        print("\n".join(line for ring in rings for line in _lines(ring, gauge, top)))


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


def _loaded(results: "Results", gauge: str) -> list[str]:
    return list(results.table("sections", gauge=gauge).ring.unique())


def _ring(results: "Results", name: str, gauge: str, peaks: "Peaks") -> dict[str, Any]:
    from dataclasses import replace

    from ringdike.decisions.forecast import ring_forecast, section_forecast
    from ringdike.loads.floods import Floods

    (ring,) = results.table("ring", ring=name).itertuples()
    floods = Floods(ring.gauge, results.flood_curves)
    own = replace(peaks, levels=floods.at_reference(gauge, peaks.levels))
    tables = {table: results.table(table) for table in ("mechanisms", "fragility")}
    tables["sections"] = results.table("sections", ring=name)
    fragility = results.table("ring_fragility", ring=name)
    sections = section_forecast(tables, floods, own, results.config.grades)
    warnings = []
    low, high = fragility.gauge_level_m.iloc[[0, -1]]
    if not low <= own.mean <= high:
        warnings.append(
            f"the curves run from {low:.2f} to {high:.2f} m; check the level's unit and datum"
        )
    if ring.not_assessed:
        warnings.append("some mechanisms were not assessed, so the true probability is higher")
    return {
        "ring": name,
        "level_m": peaks.mean,
        "probability": ring_forecast(fragility, own),
        "sections": sections.to_dict("records"),
        "warnings": warnings,
    }


def _lines(ring: dict[str, Any], gauge: str, top: int) -> list[str]:
    from ringdike.results.wording import chance, label

    place = f" at {gauge}" * bool(gauge)
    return [
        f"{ring['ring']}: failure probability {chance(ring['probability'])} "
        f"for a peak of {ring['level_m']:.2f} m{place}",
        *(f"Warning: {text}." for text in ring["warnings"]),
        "Patrol first:",
        *(
            f"  {row['section']:<12} {chance(row['probability']):>12}  grade {row['grade']}  "
            + label(row["mechanism"])
            + ", above its danger level" * row["above_danger_level"]
            for row in ring["sections"][:top]
        ),
    ]
