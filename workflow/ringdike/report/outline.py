"""The page as a tree of plain values, from which the PDF is set. The two thus cannot disagree."""

import re
from html.parser import HTMLParser
from typing import Any

from ringdike.report.figure_files import FIGURE
from ringdike.report.paper_tables import LONGEST_WORD, Node, breakable, fitted

_EMPTY = {"br", "img", "input", "link", "meta"}
_INLINE = {"a", "b", "br", "button", "code", "em", "i", "small", "span", "strong", "text"}
_UNPRINTED = {"screen", "swipe", "link", "live"}


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open: list[Node] = [{"children": []}]
        self.figures = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        style = re.findall(r"(left|width|flex):\s*(-?[\d.]+)", given.get("style", ""))
        node: Node = {"tag": tag, "classes": given.get("class", "").split(), "children": []}
        node |= {"span": int(given.get("colspan", 1))} | {key: float(size) for key, size in style}
        node |= {"title": given["data-title"]} if "data-title" in given else {}
        if tag == "figure":
            node["index"], self.figures = self.figures, self.figures + 1
        if not _UNPRINTED & set(node["classes"]):
            self.open[-1]["children"].append(node)
        if tag not in _EMPTY:
            self.open.append(node)

    def handle_endtag(self, tag: str) -> None:
        if tag not in _EMPTY:
            self.open.pop()

    def handle_data(self, data: str) -> None:
        self.open[-1]["children"].append(re.sub(r"[ \t\n]+", " ", data))


def printed_part(page: str) -> str:
    """Without the maps and the data that only the page's script uses."""
    main = page[page.index("<main>") : page.index("</main>") + len("</main>")]
    return re.sub(r'<svg aria-hidden="true">.*?</svg>|<script .*?</script>', "", main, flags=re.S)


def outline(main: str) -> Node:
    """A figure keeps only its caption and its number, and a table gets its heading as a title."""
    reader = _Reader()
    reader.feed(FIGURE.sub(r"<figure>\g<caption></figure>", main))
    state: dict[str, Any] = {"title": "", "last": None}

    def visit(node: Node) -> Node:
        tag, children = node["tag"], node["children"]
        if tag == "table" and state["last"] and state["last"]["tag"] in ("h4", "summary"):
            state["last"] |= {"tag": "div", "children": []}  # it would be said twice
        if tag in ("h2", "h3", "h4", "summary", "p", "figure", "table"):
            state["last"] = node
        if tag in ("h2", "h3", "h4", "summary"):
            state["title"] = text_of(node)
        blocks = any(isinstance(own, dict) and own["tag"] not in _INLINE for own in children)
        kept = [own for own in children if not (blocks and own == " ")]
        if (
            "view" in node["classes"]
        ):  # a tall figure fills the rest of a page less well than a table
            kept.sort(key=lambda own: isinstance(own, str) or "early" not in own["classes"])
        if tag in ("p", "figure") and kept and isinstance(kept[0], str):
            kept[0] = kept[0].lstrip()
        node["children"] = [visit(own) if isinstance(own, dict) else own for own in kept]
        node |= _table(node, node.get("title", state["title"])) if tag == "table" else {}
        return node

    return _broken(visit(reader.open[0]["children"][0]), 2 * LONGEST_WORD)


def _table(node: Node, title: str) -> Node:
    parts = node["children"]
    head = [row["children"] for part in parts if part["tag"] == "thead" for row in part["children"]]
    body = [part["children"] for part in parts if part["tag"] == "tr"]
    head, body = ([[c for c in row if c != " "] for row in rows] for rows in (head, body))
    cut = fitted(head, body)
    for part in cut:
        part |= {
            key: [[_broken(own, LONGEST_WORD) for own in row] for row in part[key]]
            for key in ("head", "body")
        }
    return {
        "title": "\u200b".join(breakable(title, 2 * LONGEST_WORD)),
        "parts": cut,
        "children": [],
    }


def _broken(node: Node, longest: int) -> Node:
    """Its long words may be broken."""
    children = list[Any]()
    for own in node["children"]:
        if isinstance(own, dict):
            children.append(_broken(own, longest))
            continue
        for number, part in enumerate(breakable(own, longest)):
            children += [{"tag": "wbr", "classes": [], "children": []}] * bool(number) + [part]
    return node | {"children": children}


def text_of(node: Node | str) -> str:
    if isinstance(node, str):
        return node
    kept = (own for own in node["children"] if isinstance(own, str) or "rank" not in own["classes"])
    text = "".join(map(text_of, kept)).strip()
    return f"({text})" if node["tag"] == "small" else text
