"""The sections' views, packed so that thousands fit in one page and cost nothing until opened."""

import base64
import json
import zlib
from collections.abc import Iterable, Iterator
from itertools import islice

IN_A_PACK = 32


def packs(views: Iterable[tuple[str, str]]) -> Iterator[tuple[list[str], str]]:
    """The names of a few sections with their views, as text. Lines that views share are kept once:
    a pack is JSON of all its `lines` and of each view's line numbers, compressed as zlib does."""
    waiting = iter(views)
    while some := dict(islice(waiting, IN_A_PACK)):
        lines: dict[str, int] = {}
        numbers = [
            [lines.setdefault(own, len(lines)) for own in v.split("\n")] for v in some.values()
        ]
        text = json.dumps({"lines": list(lines), "views": numbers}, separators=(",", ":"))
        yield list(some), base64.b64encode(zlib.compress(text.encode())).decode()


def unpacked(pack: str) -> list[str]:
    found = json.loads(zlib.decompress(base64.b64decode(pack)))
    return ["\n".join(found["lines"][i] for i in view) for view in found["views"]]
