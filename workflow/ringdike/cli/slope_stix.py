"""`ringdike slope` on a D-Stability file: choose a calculation, and list the others."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ringdike.cli.solved import Solved
from ringdike.errors import InputError, Problem
from ringdike.inputs.formats.stix.analysis import SLICES, analyse, warnings_for
from ringdike.inputs.formats.stix.calculations import Calculation, list_calculations
from ringdike.inputs.formats.stix.model import read_model
from ringdike.inputs.formats.stix.parts import Node, Parts
from ringdike.support.limits import open_archive


def solve_stix(
    file: Path,
    method: str | None,
    number: int | None,
    stage: int | None,
    stored_surface: bool,
    slices: int | None,
) -> Solved:
    with open_archive(file) as archive:
        parts = Parts(archive, file.name)
    calculations = list_calculations(parts)
    chosen = _choose(file, calculations, number, method)
    if chosen.method is None:
        what = f"is {chosen.analysis!r}, which ringdike cannot model"
        raise chosen.settings["AnalysisType"].refusal(what, "Use Bishop, Uplift-Van or Spencer.")
    method = method or chosen.method
    surface = chosen.stored_surface() if stored_surface else chosen.given_surface()
    if stage is not None and stage > len(chosen.stages):
        message = f"calculation {chosen.number} has no stage {stage}"
        raise InputError(Problem(file.name, message, f"Give 1 to {len(chosen.stages)}."))
    if chosen.stages[:stage] != chosen.stages or method != chosen.method:
        # The stored result answers another question.
        chosen = replace(chosen, stages=chosen.stages[:stage], result=Node(None, file.name))
    model = read_model(parts, chosen)
    critical = analyse(model, chosen, method, surface, slices or SLICES)
    skipped = [
        f"calculation {other.number} has no slip or search drawn, and was passed over."
        for other in calculations[: chosen.number - 1]
        if number is None and not other.is_set_up
    ]
    return Solved(
        f"{file.stem}: {_title(chosen)}",
        tuple(soil.name for soil in model.stage.soils),
        method,
        critical,
        surface is None,
        skipped + warnings_for(model, chosen, critical),
        {"calculation": _keys(chosen), "calculations": [_keys(each) for each in calculations]},
        "\n\nCalculations in the file; choose with --calculation\n"
        + "\n".join(_line(each, each.number == chosen.number) for each in calculations),
    )


def _choose(
    file: Path, calculations: list[Calculation], number: int | None, method: str | None
) -> Calculation:
    """By its number, or else the first that is set up, by the wanted method if there is one."""
    if number is not None and number > len(calculations):
        remedy = f"Give 1 to {len(calculations)}."
        raise InputError(Problem(file.name, f"it has no calculation {number}", remedy))
    wanted = calculations if number is None else [calculations[number - 1]]
    ready = [each for each in wanted if each.is_set_up]
    if not ready:
        remedy = "Draw one in D-Stability, or choose another --calculation."
        raise wanted[0].own_settings.refusal("has no slip or search drawn", remedy)
    return next((each for each in ready if each.method == method), ready[0])


def _title(calculation: Calculation) -> str:
    names = calculation.scenario, calculation.stages[-1]["Label"].text, calculation.label
    return " / ".join(dict.fromkeys(filter(None, names)))


def _keys(calculation: Calculation) -> dict[str, Any]:
    return {
        "number": calculation.number,
        "scenario": calculation.scenario,
        "label": calculation.label,
        "stages": [stage["Label"].text for stage in calculation.stages],
        "analysis": calculation.analysis,
        "type": calculation.kind,
        "set_up": calculation.is_set_up,
        "stored_factor_of_safety": calculation.stored_factor,
    }


def _line(calculation: Calculation, chosen: bool) -> str:
    factor = calculation.stored_factor
    stored = "no stored factor" if factor is None else f"D-Stability stored {factor:.3f}"
    return (
        f"{'*' if chosen else ' '} {calculation.number}  {_title(calculation)}: "
        f"{calculation.analysis}, {calculation.kind.lower()}, "
        f"{stored if calculation.is_set_up else 'not set up'}"
    )
