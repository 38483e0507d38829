"""report.pdf, set by Typst. All text reaches it as data, never as markup."""

import html
import json
import shutil
import tempfile
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font

from ringdike.errors import InputError, Problem
from ringdike.report.figure_files import FIGURE, figure_files, write_figures
from ringdike.report.outline import outline, printed_part
from ringdike.results.store import Results
from ringdike.support.files import replacing

_FONTS = Path(matplotlib.get_data_path(), "fonts/ttf")
_TEMPLATE = Path(__file__).parent / "templates/report.typ"
_PAPERS = {"a4": 210, "us-letter": 215.9}
"""Their widths in millimetres."""


def write_pdf(results: Results, page: str, path: Path) -> list[str]:
    """Returns its warnings."""
    main, block = printed_part(page), results.config.report
    figures, name = figure_files(main), results.region.name
    paper = "us-letter" if results.config.units == "us" else "a4"
    fonts, lacking = fonts_for("".join([html.unescape(main), name, block.title, *block.authors]))
    warnings = [
        f"No installed font has {' '.join(sorted(lacking)[:8])}, so report.pdf shows boxes. "
        "Install one, such as Noto Sans CJK for Chinese, delete report.pdf and run again."
    ] * bool(lacking)
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        write_figures(figures, root)
        (root / "fonts").mkdir()
        for i, font in enumerate(fonts):
            shutil.copyfile(font, root / f"fonts/{i}{font.suffix}")
        logo = results.logo and _copied_logo(results.logo, root)
        data: Mapping[str, Any] = {
            **{"title": block.title, "authors": block.authors},
            **{"name": name, "logo": logo, "date": date.today().isoformat(), "warnings": warnings},
            **{"version": results.software["ringdike"], "figures": list(figures)},
            **{"paper": paper, "width": _PAPERS[paper], "main": outline(main)},
            "spare": _spare_figures(main),
        }
        (root / "data.json").write_text(json.dumps(data), encoding="utf-8")
        source = str(shutil.copyfile(_TEMPLATE, root / "report.typ"))
        document = typst.compile(source, font_paths=[str(root / "fonts")], ignore_system_fonts=True)
    with replacing(path) as partial:
        partial.write_bytes(document)
    return warnings


def _spare_figures(main: str) -> list[tuple[int, str]]:
    """For the room that the summary leaves: the weakest section and its curves, with titles."""
    titles = [html.unescape(own["title"]) for own in FIGURE.finditer(main)]
    first = next((i for i, own in enumerate(titles) if own.startswith("Cross-section ")), None)
    return [] if first is None else list(enumerate(titles))[first : first + 2]


def _copied_logo(source: Path, root: Path) -> str:
    """Under a name of ours, once it is known that Typst can draw it."""
    name = shutil.copyfile(source, root / f"logo{source.suffix.lower()}").name
    (trial := root / "trial.typ").write_text(f'#image("{name}")', encoding="utf-8")
    try:
        typst.compile(str(trial), ignore_system_fonts=True)
    except typst.TypstError as error:
        message = f"it cannot be drawn: {error}"
        raise InputError(Problem(source.name, message, "Save it again as a PNG.")) from None
    return name


def fonts_for(text: str, installed: list[str] | None = None) -> tuple[list[Path], set[str]]:
    """Matplotlib's DejaVu, installed fonts for what it lacks, and the letters that none has."""
    styles = ("", "-Bold", "-Oblique", "Mono")
    fonts = [_FONTS / f"DejaVuSans{style}.ttf" for style in styles]
    lacking = _lacking({letter for letter in text if letter.isprintable()}, fonts[0])
    if lacking and installed is None:
        installed = findSystemFonts()
    for font in map(
        Path, sorted(installed or (), key=lambda p: ("Regular" not in p, "Sans" not in p, p))
    ):
        if lacking and (left := _lacking(lacking, font)) != lacking:
            fonts, lacking = [*fonts, font], left
    return fonts, lacking


def _lacking(letters: set[str], path: Path) -> set[str]:
    try:
        font = FT2Font(str(path))
    except (OSError, RuntimeError):
        return letters
    return {letter for letter in letters if not font.get_char_index(ord(letter))}
