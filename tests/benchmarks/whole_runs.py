"""Whole runs beside the first release, in turn and on inputs that the first release writes.

An argument names a folder in which to keep the runs.
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pandas as pd
import yaml

sys.path.insert(0, str(Path(__file__).parents[1]))
from first_release import COMMIT, TODAY, first_release, gains
from region import SMALL

from ringdike import api

TURNS = 3
ONE_SECTION = {
    "sections.csv": "section,dike,chainage_m,from_m,to_m,crest_m,land_level_m,profile\n"
    "A,main,250,0,500,15.8,10,T10\n",
    "parameters.csv": "parameter,value\nburrow_length_m,5 ± 2\n",
    "correlation.csv": "quantity,rho_x,distance_m\nburrow_length_m,0,200\n",
}
BURROWS = {"resistance": "(base_width - burrow_length_m) / 8", "load": "level - land_level"}


def one_section(case, region):
    """With a limit state of one line, and the region's templates and one of its gauges."""
    case.mkdir()
    shutil.copy(region / "templates.csv", case)
    shutil.copy(region / "gauges/G002.csv", case / "gauge.csv")
    for name, text in ONE_SECTION.items():
        (case / name).write_text(text, "utf-8")
    config = {
        "format": 1,
        "name": "One section",
        "inputs": {"folder": "."},
        "gauges": {"Bridge": {"file": "gauge.csv"}},
        "mechanisms": {"burrows": BURROWS},
    }
    (case / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))


def edited(case):
    """Raise the crest of the middle section."""
    table = pd.read_csv(case / "sections.csv", dtype=str, keep_default_na=False)
    middle = len(table) // 2
    crest = round(float(table.crest_m[middle]) + 0.25, 2)
    table.loc[middle, "crest_m"] = str(crest)
    table.to_csv(case / "sections.csv", index=False)
    return table.section[middle], crest


def main(folder):
    first = first_release(folder)
    one, starter, anqing, region = cases = [
        folder / name for name in ("one", "starter", "anqing", "region")
    ]
    for case in cases:
        shutil.rmtree(case, ignore_errors=True)
    first.ringdike("synthesize", region, "--sections", SMALL)
    for case in (starter, anqing):
        first.ringdike("init", case, "--example", case.name)
    one_section(one, region)

    def both(case, **options):
        return [version.run(case, **options) for version in (first, TODAY)]

    def walls(case, turns=1, **options):
        runs = zip(*(both(case, **options) for _ in range(turns)), strict=True)
        return [median(own.wall for own in turn) for turn in runs]

    for case in (one, starter):  # these compile the kernels
        both(case, cold=True)
    found = [
        ("One section with a limit state of one line", *walls(one, TURNS, cold=True), 3),
        ("The example `starter`", *walls(starter, TURNS, cold=True), 3),
        ("Anqing, with finite elements", *(cold := walls(anqing, cold=True)), 2),
    ]
    api.assess(assessment := api.load(anqing))
    edits = []
    for _ in range(TURNS):
        section, crest = edited(anqing)
        reruns, began = walls(anqing), time.perf_counter()
        api.assess(assessment.with_inputs(section=section, crest_m=crest))
        edits.append((*reruns, time.perf_counter() - began))
    *reruns, what_if = map(median, zip(*edits, strict=True))
    found.append(("One edited section of Anqing", *reruns, 3))
    found.append(("The same by `api.assess`, against the cold run", cold[0], what_if, 30))
    runs = both(region, cold=True)
    found.append((f"CPU a section, in a region of {SMALL}", *(r.cpu / SMALL for r in runs), 4))

    print(
        f"## Whole runs\n\nToday's code and the first release (commit {COMMIT}) run in turn on "
        "that release's inputs, on two cores and with compiled kernels. A time runs from the "
        "command to the PDF, and starts without results unless its row is a change. The short "
        f"runs are medians of {TURNS} turns."
    )
    return gains([(*own, "s") for own in found])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else scratch)))
