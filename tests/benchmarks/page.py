"""The page of a ring of 2,000 sections against that of Anqing, in Chromium.

An argument names Anqing's results; by default those of `make run`.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.browser import Reader, chromium
from helpers.stored import Repeated
from manual.pages import head, row

from ringdike.report.page import write_report
from ringdike.results.folder import Folder
from ringdike.results.store import InMemory
from ringdike.stages.combine import combine_ring

SECTIONS, ROUNDS = 2000, 5
TIMED = """
const [selector, act, done] = arguments, began = performance.now();
eval(act);
const look = () => document.querySelector(selector)?.checkVisibility()
  ? requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)))
  : setTimeout(look);
look();
"""
ACTS = {
    "A click on the map opens a section": (
        "article",
        "document.querySelectorAll('.items path')[30]"
        ".dispatchEvent(new MouseEvent('click', {bubbles: true}))",
    ),
    "The table of sections appears": (".filtered", "go('sections')"),
    "The patrol list appears": (".patrol td", "go('explorer')"),
    "Another level is typed": (".patrol td", "choose({level: '18.6'})"),
}


def long_ring(anqing):
    """Anqing's earth sections over and over, along its main dike."""
    known = [own for own in anqing.region.layout if own.kind == "dike"]
    draws = np.random.default_rng(1).uniform((10, 0), (31, 0.4), (SECTIONS, 2))
    long = Repeated(anqing, known, draws)
    long.config = long.config.model_copy(update={"evidence": None})
    results = InMemory(long.config, long.region, {})
    results.stored = long.stored
    names = pd.DataFrame({"name": list(long.like), "section": list(long.like.values())})
    inputs = names.merge(anqing.table("inputs")).drop(columns="section")
    results.add(combine_ring(long) | {"inputs": inputs.rename(columns={"name": "section"})})
    return results


def times(reader, page):
    """In milliseconds, each until the browser has painted."""
    began = time.perf_counter()
    run = reader.open(page).driver.execute_async_script
    run(TIMED, ".items path[stroke]", "")
    opened = 1000 * (time.perf_counter() - began)
    return [opened, *(run(TIMED, *act) for act in ACTS.values())]


def main(anqing, scratch):
    pages = scratch / "anqing.html", scratch / "long.html"
    for results, page in zip((anqing, long_ring(anqing)), pages, strict=True):
        write_report(results, page)
    with chromium() as driver:
        reader = Reader(driver)
        found = np.median([[times(reader, own) for own in pages] for _ in range(ROUNDS)], axis=0)
        reader.check_quiet()
    print(
        f"## The report's page\n\nAnqing's page, and that of a ring which repeats its sections "
        f"until it has {SECTIONS:,}. Each time is the median of {ROUNDS} turns in Chromium, until "
        "it has painted. The target is at most ten times as long."
    )
    head("", "Anqing", f"{SECTIONS:,} sections", "Ratio")
    sizes = [own.stat().st_size / 1e6 for own in pages]
    row("Size", *(f"{own:.1f} MB" for own in sizes), f"{sizes[1] / sizes[0]:.1f}")
    for name, (small, large) in zip(["The page opens", *ACTS], found.T, strict=True):
        row(name, f"{small:.0f} ms", f"{large:.0f} ms", f"{large / small:.1f}")
    return int((found[1] > 10 * found[0]).any())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Folder.opened((sys.argv[1:] or ["results"])[0]), Path(folder)))
