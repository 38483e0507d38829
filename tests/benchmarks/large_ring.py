"""The rule combine_ring alone, on one ring of up to 20,000 sections.

Arguments name the results of a synthetic region, if they exist already, and one size to time.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.commands import assessed, ringdike
from helpers.stored import Repeated
from manual.pages import head, row

from ringdike.results.folder import Folder
from ringdike.stages.combine import combine_ring

SIZES = (200, 2000, 20_000)


def timed(results, count):
    """CPU seconds, MB and β. The first dike's sections repeat, with other lengths and floods."""
    stored, rng = Folder(results), np.random.default_rng(1)
    known = [own for own in stored.region.layout if own.dike == "R001W"]
    long = Repeated(stored, known, rng.uniform((200, 0), (600, 0.4), (count, 2)))
    began = time.process_time()
    tables = combine_ring(long)
    assert len(tables["sections"]) == count
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return time.process_time() - began, peak, float(tables["ring"].beta.iloc[0])


def main(results):
    print(
        "## One long ring\n\nAll tables of the rule `combine_ring`, from stored curves, for one "
        "ring that repeats 25 synthetic sections with seeded lengths and flood levels. Each size "
        "has a process of its own. The smaller ones are repeated on the other core for as long as "
        "the largest runs, so that all meet the same noise."
    )
    head("Sections", "CPU (s)", "ms a section", "MB", "β")

    def measured(count):
        return json.loads(subprocess.check_output([sys.executable, __file__, results, str(count)]))

    found, each = {count: [] for count in SIZES}, []
    with ThreadPoolExecutor() as pool:
        largest = pool.submit(measured, SIZES[-1])
        while not largest.done():
            for count in SIZES[:-1]:
                found[count].append(measured(count))
        found[SIZES[-1]].append(largest.result())
    for count, runs in found.items():
        cpu, peak, beta = np.mean(runs, axis=0)
        each.append(1000 * cpu / count)
        row(f"{count:,}", f"{cpu:.1f}", f"{each[-1]:.1f}", f"{peak:.0f}", f"{beta:.2f}")
    print(f"\nThe last tenfold step takes {10 * each[-1] / each[-2]:.1f} times as long.")
    return int(each[-1] > 1.1 * each[-2])


if __name__ == "__main__":
    if sys.argv[2:]:
        print(json.dumps(timed(Path(sys.argv[1]), int(sys.argv[2]))))
    elif sys.argv[1:]:
        sys.exit(main(Path(sys.argv[1])))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            ringdike("synthesize", case := Path(scratch, "case"), "--sections", 50)
            sys.exit(main(assessed(case / "config.yaml", Path(scratch, "results"))))
