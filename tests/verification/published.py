"""The overtopping indices of the Anqing study, and the piping cases of another program."""

import os
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from manual.pages import head, row
from mechanisms.test_overtopping import published_and_ours
from mechanisms.test_piping import theirs_and_ours

if __name__ == "__main__":
    print("## Overtopping and piping")
    head("Problem", "Source", "Largest difference")
    gap = np.abs(np.subtract(*published_and_ours())).max()
    row("55 overtopping β, from fetch and depth", "Anqing study, Table 9.3", f"{gap:.4f} in β")
    missed = gap > 0.01
    if folder := os.environ.get("RINGDIKE_REFERENCE_DATA"):
        gap = np.abs(np.divide(*theirs_and_ours(Path(folder))) - 1).max()
        row("Uplift, heave and erosion at 12 exit points", "GeoProb-Pipe", f"{gap:.0e}, relative")
        missed |= gap > 1e-5
    sys.exit(int(missed))
