"""The rule combine_ring alone, on one ring of up to 20,000 sections.

The first release combines the same ring, by its own version of this script. Arguments name the
results of a synthetic region and one size to time.
"""

import json
import resource
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from first_release import TODAY, first_release
from helpers.stored import Repeated
from manual.pages import head, row

from ringdike.results.folder import Folder
from ringdike.results.tables import TABLES, tables_of
from ringdike.stages.combine import write_ring

SIZES = (200, 2000, 20_000)


def timed(results, count):
    """CPU seconds, MB and β. The first dike's sections repeat, with other lengths and floods."""
    stored, rng = Folder(results), np.random.default_rng(1)
    known = [own for own in stored.region.layout if own.dike == "R001W"]
    long = Repeated(stored, known, rng.uniform((200, 0), (600, 0.4), (count, 2)))
    began = time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, f"{name}.csv.gz") for name in tables_of(["combine_ring"])}
        write_ring(long, files.values())
        cpu = time.process_time() - began
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        sections, ring = (TABLES[name].read(files[name]) for name in ("sections", "ring"))
    assert len(sections) == count
    return cpu, peak, float(ring.beta.iloc[0])


def main(folder):
    first, case = first_release(folder), folder / "ring"
    first.ringdike("synthesize", case, "--sections", 50)
    for version in (first, TODAY):
        version.run(case)
    print(
        "## One long ring\n\nAll tables of the rule `combine_ring`, from stored curves, for one "
        "ring that repeats 25 synthetic sections with seeded lengths and flood levels. Each size "
        "has a process of its own. Today's are repeated on one core for as long as the first "
        "release takes on the other, so that all meet the same noise."
    )
    head("Sections", "CPU (s)", "ms a section", "MB")

    def measured(version, count):
        script = version.tree / "tests/benchmarks/large_ring.py"
        return json.loads(version.python(script, case / version.results, count))

    def show(name, count, runs):
        cpu, peak, _ = np.mean(runs, axis=0)
        row(name, f"{cpu:.1f}", f"{1000 * cpu / count:.1f}", f"{peak:.0f}")
        return cpu, peak

    found = {count: [] for count in SIZES}
    with ThreadPoolExecutor() as pool:
        before = pool.submit(measured, first, SIZES[-1])
        while not before.done():
            for count in SIZES:
                found[count].append(measured(TODAY, count))
    *_, (shorter, _), (cpu, peak) = (show(f"{n:,}", n, runs) for n, runs in found.items())
    gain = show(f"{SIZES[-1]:,}, first release", SIZES[-1], [before.result()])[0] / cpu
    print(
        f"\nThe longest is combined {gain:.1f} times as fast as by the first release, against a "
        f"target of 4 in under 1,000 MB. The last tenfold step takes {cpu / shorter:.1f} times as "
        "long. Today's time includes writing the tables, and the first release's does not."
    )
    return gain < 4 or peak > 1000 or cpu > 11 * shorter


if __name__ == "__main__":
    if sys.argv[2:]:
        print(json.dumps(timed(Path(sys.argv[1]), int(sys.argv[2]))))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            sys.exit(main(Path(scratch)))
