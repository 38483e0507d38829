"""`ringdike import`: another program's data as an assessment folder."""

from pathlib import Path
from typing import Annotated

import typer

from ringdike.cli.init import write_folder
from ringdike.errors import InputError, suggest

KINDS = ("vrtool",)


def import_data(
    kind: Annotated[str, typer.Argument(help=f"The program: {', '.join(KINDS)}.")],
    source: Annotated[Path, typer.Argument(help="Its database.")],
    directory: Annotated[Path, typer.Argument(help="The folder to write to.")],
    year: Annotated[
        int | None, typer.Option(min=1900, max=2200, help="By default the database's first.")
    ] = None,
) -> None:
    """Turn another program's data into an assessment. No file is ever overwritten."""
    if kind.lower() not in KINDS:
        raise InputError(f"There is no import of '{kind}'. {suggest(kind, KINDS)}")
    from ringdike.inputs.formats.vrtool.folder import Folder

    folder = Folder(source, year)
    write_folder(directory, folder.files())
    for note in folder.notes:
        print(f"note: {note}")
