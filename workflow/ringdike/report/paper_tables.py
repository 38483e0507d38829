"""Tables that fit the paper at a size that can be read: the widths of their columns, and where a
table that is too wide is cut into several."""

import re
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ringdike.arrays import Array

Node = dict[str, Any]
Rows = list[list[Node]]

PAGE, LETTERS, INSET, BAR = 493.0, 8.0, 8.0, 92.0
"""In points: the width of the text, the size of the letters, a cell's margins, and a bar."""
LONGEST_WORD = 16
_EMS = {
    **dict.fromkeys("ijl.,:;'|! ", 0.32),
    **dict.fromkeys("frt()/-IJ", 0.41),
    **dict.fromkeys("mwMW%@<>±×=−+~", 0.95),
}
_PARTS = re.compile(rf"\S{{1,{LONGEST_WORD}}}")
_BARS = {"bar", "track", "split", "axis"}


def breakable(text: str, longest: int) -> list[str]:
    """Its parts, between which a line may end although there is no space."""
    return re.sub(rf"(\S{{{longest}}})(?=\S)", "\\1\0", text).split("\0")


@lru_cache(maxsize=20_000)
def _width(text: str) -> float:
    """A little more than it takes in DejaVu Sans."""
    ems = (
        _EMS.get(own, 1.0 if own >= "\u2e80" else 0.73 if own.isupper() else 0.63) for own in text
    )
    return LETTERS * sum(ems)


def _text(node: Node | str) -> str:
    if isinstance(node, str):
        return node
    return "\n" if node["tag"] == "br" else "".join(map(_text, node["children"]))


def _has_bar(node: Node | str) -> bool:
    return isinstance(node, dict) and (
        not _BARS.isdisjoint(node["classes"]) or any(map(_has_bar, node["children"]))
    )


def _needs(cell: Node, is_head: bool) -> tuple[float, float]:
    """The least width, and that beyond which more is of no use."""
    if _has_bar(cell):
        return BAR + INSET, BAR + INSET
    text = _text(cell).strip()
    whole = max(map(_width, text.split("\n")))
    least = max(map(_width, _PARTS.findall(text)), default=0.0)
    if "n" in cell["classes"] and whole < 80 and not is_head:  # a figure stays whole
        least = whole
    more = INSET + 7 * any(isinstance(own, dict) and own["classes"] for own in cell["children"])
    return least + more, max(least, whole / (2.5 if is_head else 1)) + more


def _starts(row: list[Node]) -> list[int]:
    return [0, *accumulate(cell["span"] for cell in row)]


def fitted(head: Rows, body: Rows) -> list[Node]:
    """The parts of a table, each with its `head`, `body` and `widths`. All name their rows."""
    count = max((_starts(row)[-1] for row in head + body), default=1)
    needs = [[(INSET, INSET)] for _ in range(count)]
    for rows, is_head in ((head, True), (body, False)):
        for row in rows:
            for cell, at in zip(row, _starts(row), strict=False):
                if cell["span"] == 1:
                    needs[at].append(_needs(cell, is_head))
    least, most = np.array([np.max(own, axis=0) for own in needs]).T
    usual = np.array([np.mean(own, axis=0)[1] for own in needs])
    least = np.maximum(least, np.minimum(usual / 3, 85))  # more than a word to a line
    parts, ends = [[0]], dict(pairwise(_starts(head[0]))) if head else {}
    names = [0, 1] if any(not _text(row[0]).strip() for row in body if row) else [0]
    for column in range(1, count):  # columns under one heading stay together if they can
        together = sum(least[column : ends.get(column, column + 1)])
        more = together if least[0] + together <= PAGE else least[column]
        if sum(least[own] for own in parts[-1]) + more > PAGE and parts[-1][len(names) :]:
            parts.append([*names])
        parts[-1].append(column)
    return [
        {"head": _cut(head, own), "body": _cut(body, own)}
        | {"widths": _shared(least[own], most[own], usual[own])}
        for own in parts
    ]


def _shared(least: Array, most: Array, usual: Array) -> list[float]:
    """The longer a column's texts usually are, the more it gets of what is left."""
    tried = np.clip(np.outer(np.linspace(0, 12, 600) ** 2, np.sqrt(usual)), least, most)
    widths = tried[max((tried.sum(axis=1) <= PAGE).sum() - 1, 0)]
    return (widths + np.clip((PAGE - widths.sum()) / len(widths), 0, 30)).round(1).tolist()


def _cut(rows: Rows, columns: list[int]) -> Rows:
    """A cell that spans columns keeps those that are left, and a short row is filled."""
    found, kept = [], set(columns)
    for row in rows:
        starts = _starts(row)
        spans = [len(kept.intersection(range(a, b))) for a, b in pairwise(starts)]
        cells = [cell | {"span": span} for cell, span in zip(row, spans, strict=True) if span]
        if short := len(columns) - sum(spans):
            cells.append({"tag": "td", "classes": [], "children": [], "span": short})
        found.append(cells)
    return found
