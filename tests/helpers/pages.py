"""A report's page, read without a browser."""

import re
from html.parser import HTMLParser

import pytest

from ringdike.report.outline import outline, printed_part, text_of
from ringdike.report.packing import unpacked
from ringdike.report.page import render
from ringdike.results.folder import Folder

_IN_SI = re.compile(r".{0,30}(?:\d\s(?:m|km|kPa|kN)\b|\((?:m|km|m³/s|m/s|km²)\)|m³).{0,20}")
_SIZES = {"ft": 0.3048, "cfs": 0.3048**3, "mi²": 1.609344**2, "ft/s": 0.3048}


class Page(HTMLParser):
    """With the views that it holds packed."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts, self.drawn = [], [], [], []
        self.feed(html)
        for pack in self.values("data-pack"):
            self.feed("".join(unpacked(pack)))
        self.text = " ".join("".join(self.texts).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.texts += [data] * (self.cdata_elem is None)
        if self.tags[-1:] == ["text"]:
            self.drawn.append(data)

    def values(self, *names):
        return [value for name, value in self.attributes if name in names]


def _cells(node):
    """Of every table that is printed: the headings above each cell, and its text."""
    for part in node.get("parts", ()):
        heads = [[text_of(c) for c in row for _ in range(c["span"])] for row in part["head"]]
        for row in part["body"]:
            column = 0
            for cell in row:
                if "n" in cell["classes"]:
                    yield " ".join(own[column] for own in heads), text_of(cell)
                column += cell["span"]
    for own in node["children"]:
        yield from _cells(own) if isinstance(own, dict) else ()


def check_us_page(folder):
    """In US units a page names no SI unit, and each figure under a heading in feet or the like is
    that of the SI page. Returns how many figures were compared."""
    results, compared = Folder(folder), 0
    sources = set(results.table("inputs").source)
    pages = [render(results)]
    results.config = results.config.model_copy(update={"units": "us"})
    pages.append(render(results))
    text = Page(pages[1]).text
    for source in sources:
        text = text.replace(source, "")
    assert _IN_SI.findall(text) == []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ringdike.report.paper_tables.PAGE", 1e4)  # so that no table is cut
        si, us = (list(_cells(outline(printed_part(own)))) for own in pages)
    for (_, before), (heading, after) in zip(si, us, strict=True):
        if (unit := re.search(r"\((ft|cfs|mi²|ft/s)\)", heading)) and re.match(r"−?\d", before):
            (old, step), (new, us_step) = _first_number(before), _first_number(after)
            size = _SIZES[unit[1]]
            rounding = (step + us_step * size) / 2  # each figure is within half its last digit
            assert new * size == pytest.approx(old, abs=rounding, rel=0.006), (
                heading,
                before,
                after,
            )
            compared += 1
    return compared


def _first_number(text):
    digits = re.match(r"[-\d.]+", text.replace(",", "").replace("−", "-"))[0]
    return float(digits), 10.0 ** -len(digits.partition(".")[2])
