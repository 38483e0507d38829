"""`ringdike synthesize`: an invented region of any size."""

from pathlib import Path
from typing import Annotated

import typer

from ringdike.cli.init import write_folder
from ringdike.errors import InputError

_SECTIONS_IN_A_RING = 50


def synthesize(
    directory: Annotated[Path, typer.Argument(help="The folder to write to.")],
    sections: Annotated[int, typer.Option(min=2, help="In all rings together.")] = 200,
    rings: Annotated[
        int | None, typer.Option(min=1, help="By default one for every 50 sections.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same files.")] = 1,
) -> None:
    """Invent a region of many rings and gauges, to try a machine or a cluster."""
    from ringdike.inputs.synthetic import synthetic_region

    rings = rings or max(sections // _SECTIONS_IN_A_RING, 1)
    if sections < 2 * rings:
        raise InputError(f"{rings} rings need at least {2 * rings} sections. Raise --sections.")
    write_folder(directory, synthetic_region(sections, rings, seed))
