"""The page's figures as SVG files that stand alone, each with its legend."""

import html
import re
import textwrap
from pathlib import Path

from ringdike.plots.drawing import WIDE

FIGURE = re.compile(
    r'<figure>.*?aria-label="(?P<title>[^"]*)"><svg viewBox="0 0 (?P<width>\S+) (?P<height>\S+)">'
    r'(?P<body>.*?)</svg>\s*</div>.*?<ul class="legend">(?P<legend>.*?)</ul>'
    r"\s*<figcaption>(?P<caption>.*?)</figcaption>\s*</figure>",
    re.DOTALL,
)
"""What the macro `figure` writes. Users' text cannot match, since it is escaped."""
FONT = "DejaVu Sans"
_KEY = re.compile(r"<li><svg[^>]*>(.*?)</svg>(.*?)</li>", re.DOTALL)
_LETTER, _ROW = 5.0, 13
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def figure_files(page: str) -> dict[str, str]:
    """By file name, in the page's order."""
    return {
        f"{number:02}-{_slug(found['title'])}.svg": _standalone(found)
        for number, found in enumerate(FIGURE.finditer(page), start=1)
    }


def write_figures(files: dict[str, str], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, svg in files.items():
        (folder / name).write_text(svg, encoding="utf-8", newline="\n")


def _slug(title: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", html.unescape(title).lower())[:60].strip("-")


def _standalone(figure: re.Match[str]) -> str:
    """A narrow figure has its legend beside it, and a wide one below."""
    drawn, height = float(figure["width"]), float(figure["height"])
    width = max(drawn, 72 * WIDE)
    left, y = (drawn, 12.0) if drawn < width - 100 else (4.0, height + 3)
    x, legend = left, []
    for swatch, label in _KEY.findall(figure["legend"]):
        lines = textwrap.wrap(html.unescape(label), int((width - left - 30) / _LETTER)) or [""]
        size = 38 + _LETTER * sum(1 + (letter >= "\u2e80") for letter in lines[0])
        if x > left and (x + size > width or left == drawn):
            x, y = left, y + _ROW
        legend.append(f'<g transform="translate({x:.0f} {y:.0f})">{swatch}</g>')
        for line in lines:
            legend.append(f'<text x="{x + 28:.0f}" y="{y + 9:.0f}">{html.escape(line)}</text>')
            y += _ROW
        x, y = x + size, y - _ROW
    height = max(height, y + (_ROW + 2) * bool(legend))
    return _NOT_XML.sub(
        " ",
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" '
        f'font-family="{FONT}, sans-serif" stroke-linejoin="round">'
        f'<rect width="{width}" height="{height}" fill="white"/>{figure["body"]}'
        f'<g font-size="9" fill="#17232e">{"".join(legend)}</g></svg>',
    )
