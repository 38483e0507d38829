"""`ringdike explain`: where a section's probability comes from."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from ringdike.support.shown_units import SI, Units

Row = Mapping[str, Any]


def explain(
    results: Annotated[Path, typer.Argument(help="A results folder.")],
    section: Annotated[str, typer.Argument(help="The section's name.")],
    mechanism: Annotated[str | None, typer.Option(help="Another than the governing one.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="List every input.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """Trace a section's probability back to the input files."""
    from ringdike.report.trace import trace
    from ringdike.results.folder import Folder

    found = trace(stored := Folder.opened(results), section, mechanism)
    print(json.dumps(found) if as_json else "\n".join(_lines(found, everything, stored.units)))


def _lines(found: Row, everything: bool, units: Units) -> Iterator[str]:
    own = found["section"]
    length = units.level(own["length_m"], 0)
    yield f"Section {own['section']}: {length} of {own['dike']}, grade {own['grade']}"
    if own["beta"] is not None:
        yield "Failure probability {annual_probability:.3g} a year, beta {beta:.2f}".format_map(own)
    yield "\n1. Its mechanisms, as independent given the flood (tables/mechanisms.csv)"
    yield from _table(
        [row | {"note": units.text(row["note"])} for row in found["mechanisms"]],
        mechanism="mechanism",
        annual_probability="per year",
        beta="beta",
        cross_section_beta="one cross-section",
        damage_beta="first damage",
        breach_probability="then breach",
        status="status",
        note="note",
    )
    if not (point := found["design_point"]):
        return
    yield f"\n2. {found['traced']}: its curve over the floods (tables/fragility.csv, loads.csv)"
    yield from _table(
        [row | {"water_level_m": units.value(row["water_level_m"])} for row in found["curve"]],
        water_level_m=f"level ({units.name('m')})",
        safety_factor="factor",
        cross_section_beta="beta",
        probability="section fails",
        exceedance_probability="level exceeded",
        contribution="adds per year",
        method="solver",
    )
    yield f"\n3. Its limit state (inputs/config.yaml)\n   {point['limit_state']}"
    yield (
        f"\n4. The design point at {units.level(point['water_level_m'])}, with beta "
        f"{point['beta']:.2f}: the likeliest values at which the factor is 1 "
        "(tables/influence.csv, inputs.csv)"
    )
    yield from _inputs(point["variables"], units, alpha="alpha", design_value="fails at")
    if everything:
        yield "\n5. The section's other inputs, whether this mechanism uses them or not"
        yield from _inputs(point["other_inputs"], units)


def _inputs(rows: list[Row], units: Units, **more: str) -> Iterator[str]:
    def origin(row: Row) -> str:
        cell = f"inputs/{row['file']}, row {row['row']}, {row['column']}" if row["file"] else ""
        return "; ".join(filter(None, (cell, row["scenario"], row["source"])))

    def converted(row: Row) -> Row:
        unit, keys = row["unit"] or "", ("mean", "sd", "design_value")
        return {key: units.value(row.get(key), unit) for key in keys} | {"unit": units.name(unit)}

    return _table(
        [{**row, **({} if units == SI else converted(row)), "origin": origin(row)} for row in rows],
        variable="input",
        **more,
        **{name: name for name in ("typed", "mean", "sd", "unit", "status")},
        origin="from",
    )


def _table(rows: list[Row], **titles: str) -> Iterator[str]:
    def cell(value: Any) -> str:
        return "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)

    lines = [list(titles.values()), *([cell(row[key]) for key in titles] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        yield "   " + "  ".join(map(str.ljust, line, widths)).rstrip()
