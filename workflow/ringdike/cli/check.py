"""`ringdike check`: every input problem at once, without computing."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from ringdike.errors import Findings, InputError


def check(
    config: Annotated[Path, typer.Argument(help="The assessment's config.yaml.")],
    plot: Annotated[
        Path | None, typer.Option(help="Draw each section as it was understood (.pdf, .png).")
    ] = None,
) -> None:
    """List every problem in an assessment's input."""
    from ringdike.inputs.assessment import load
    from ringdike.support.shown_units import SI, Units

    try:
        assessment = load(config)
        findings = Findings(warnings=assessment.warnings)
    except InputError as error:
        assessment, findings = None, error.findings
    units = Units(assessment.config.units) if assessment else SI
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may lack the letters of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    for warning in findings.warnings:
        print(f"warning: {units.text(str(warning))}")
    sys.stdout.flush()
    for problem in findings.errors:
        print(f"error: {problem}", file=sys.stderr)
    warnings = count(len(findings.warnings), "warning")
    if assessment is None:
        print(f"{count(len(findings.errors), 'error')}, {warnings}.", file=sys.stderr)
        raise typer.Exit(2)
    layout = assessment.layout
    length = units.value(layout["length_m"].sum() / 1000, "km")
    print(
        f"{', '.join(layout['ring'].unique())}: {count(len(layout), 'section')} on "
        f"{count(layout['dike'].nunique(), 'dike')}, {length:.1f} {units.name('km')}. "
        f"No errors, {warnings}."
    )
    if plot:
        from ringdike.cli.plots.sections import save_sections

        save_sections(assessment.sections, assessment.model.region.layout, units, plot)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
