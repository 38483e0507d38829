"""A synthetic region on two cores against one."""

import sys
import tempfile
from pathlib import Path
from statistics import mean

sys.path.insert(0, str(Path(__file__).parents[1]))
from manual.pages import head, row
from region import SMALL, region, run

TARGET = 1.7


def main(folder):
    run(region(folder, 2))  # compiles the kernels
    case, walls = region(folder, SMALL), {1: [], 2: []}
    for cores in (2, 1, 2, 1, 2):
        walls[cores].append(run(case, cores, cold=True).wall)
    print(
        f"## Two cores\n\nCold runs of the region of {SMALL} sections, on two cores and on one in "
        "turn, because the machine's speed drifts."
    )
    head("Cores", "Seconds of each run", "Mean")
    for cores, own in walls.items():
        row(cores, ", ".join(f"{wall:.0f}" for wall in own), f"{mean(own):.0f}")
    gain = mean(walls[1]) / mean(walls[2])
    print(f"\nTwo cores are {gain:.2f} times as fast as one, against a target of {TARGET}.")
    return int(gain < TARGET)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
