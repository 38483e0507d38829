"""Every section as it was understood, before anything is computed."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from ringdike.cli.plots.slope import save_figure
from ringdike.errors import InputError, Problem
from ringdike.model.region import Place
from ringdike.model.section import Section
from ringdike.plots.canvas import report_style
from ringdike.plots.cross_section import draw_as_read
from ringdike.plots.palette import Palette
from ringdike.support.shown_units import Units

_MOST_ON_A_SHEET, _DPI = 60, 100


def save_sections(
    sections: Sequence[Section], places: Sequence[Place], units: Units, path: Path
) -> None:
    """A PDF has a page for each, and any other picture has them below one another."""
    with report_style():
        if path.suffix.lower() == ".pdf":
            _save_pages(_figures(sections, places, units), path)
        elif len(sections) <= _MOST_ON_A_SHEET:
            save_figure(_sheet(_figures(sections, places, units)), path)
        else:
            message = f"{len(sections):,} sections do not fit one picture"
            raise InputError(Problem(str(path), message, "End the name in .pdf."))


def _figures(
    sections: Sequence[Section], places: Sequence[Place], units: Units
) -> Iterator[Figure]:
    palette = Palette.of_soils(sections)
    for section, place in zip(sections, places, strict=True):
        reach = f"from {units.chainage(place.from_m)} to {units.chainage(place.to_m)}"
        title = f"Section {section.name}: {place.dike} {reach}"
        if subsoils := [own for own in section.scenarios if own.kind == "subsoil"]:
            title += f", in the likeliest of {len(subsoils)} subsoils"
            section = section.given(subsoils[0])
        figure = (
            draw_as_read(section, place.design_level_m, palette, units).in_units(units).figure()
        )
        _make_room(figure, 0.3)
        figure.suptitle(title, x=0.01, y=0.98, ha="left", va="top", weight="bold")
        yield figure


def _make_room(figure: Figure, inches: float) -> None:
    width, height = figure.get_size_inches()
    figure.set_size_inches(width, height + inches)
    for axes in figure.axes:
        shrink = np.array([1, height / (height + inches)] * 2)
        axes.set_position(tuple(axes.get_position().bounds * shrink))


def _save_pages(figures: Iterator[Figure], path: Path) -> None:
    try:
        with PdfPages(path, metadata={"CreationDate": None}) as pages:
            for figure in figures:
                pages.savefig(figure)
    except OSError as error:
        message = f"cannot be written ({error.strerror})"
        raise InputError(Problem(str(path), message, "Check the folder.")) from None


def _sheet(figures: Iterator[Figure]) -> Figure:
    pictures = []
    for figure in figures:
        figure.set_dpi(_DPI)
        (canvas := FigureCanvasAgg(figure)).draw()
        pictures.append(np.array(canvas.buffer_rgba()))
    width = min(picture.shape[1] for picture in pictures)
    whole = np.concatenate([picture[:, :width] for picture in pictures])
    sheet = Figure(figsize=(width / 150, len(whole) / 150), dpi=150)
    sheet.figimage(whole)
    return sheet
