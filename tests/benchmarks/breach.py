"""CPU time and memory of the Dyje thesis's five million floods, against a plain Python loop.

Run: python tests/benchmarks/breach.py
"""

import resource
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from manual.pages import head, row
from oracles import dyje

from ringdike.ground.breach.case import COLLAPSED, STEPS
from ringdike.ground.breach.growth import simulate

FLOODS, LOOPED, TARGET = 50, 6, 200


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main():
    crest = dyje.level_of(dyje.DESIGN_FLOWS[10])
    chances = dyje.FLOOD.exceedance_at(crest) * (np.arange(FLOODS) + 0.5) / FLOODS
    cases = dyje.uncertain(dyje.midpoints(), crest=crest)
    simulate(cases[:1], dyje.RATING, crest + 1)  # compile, or load
    rng, kernel, loop, collapses = np.random.default_rng(0), 0.0, 0.0, 0
    memory, pairs = [], []
    for level in dyje.FLOOD.level_at(chances):
        chosen, peak = rng.integers(len(cases), size=LOOPED), float(np.interp(level, *dyje.RATING))
        start = time.process_time()
        found = simulate(cases, dyje.RATING, level)
        between = time.process_time()
        looped = [dyje.plain_loop(case, peak) for case in cases[chosen]]
        kernel, loop = kernel + between - start, loop + time.process_time() - between
        collapses += (found["phase"] == COLLAPSED).sum()
        pairs += zip(found[chosen].tolist(), looped, strict=True)
        memory.append(megabytes())
    runs = FLOODS * len(cases)
    ratio = (loop / len(pairs)) / (kernel / runs)
    gaps = [abs(a[1] / b[1] - 1) for a, b in pairs if a[0] == b[0] == COLLAPSED]
    finer = simulate(cases[::97], dyje.RATING, crest + 0.5, 8 * STEPS)
    usual = simulate(cases[::97], dyje.RATING, crest + 0.5)
    moved = max(np.abs(usual[n] / finer[n] - 1).max() for n in ("peak_outflow", "volume", "width"))
    print(
        f"## Breach\n\nThe Dyje thesis's {runs:,} runs of the published model: {FLOODS} floods "
        f"by {len(cases):,} dikes, each to its phase, peak outflow, volume and width. The plain "
        "loop takes the thesis's steps of a minute through the whole wave. The kernel takes "
        f"{STEPS} in each limb, from the first overflow on, so the ratio is that of compiling and "
        "of fewer steps together."
    )
    head("", "Runs", "CPU (s)", "Per run (µs)", "Times faster")
    row("Plain Python loop", len(pairs), f"{loop:.1f}", f"{1e6 * loop / len(pairs):,.0f}", 1)
    row("Kernel", f"{runs:,}", f"{kernel:.1f}", f"{1e6 * kernel / runs:.1f}", f"{ratio:,.0f}")
    print(
        f"\nThe process's peak memory was {memory[1]:.0f} MB after two floods and "
        f"{memory[-1]:.0f} MB after all. The dike collapsed in {collapses / runs:.1%} of the runs. "
        f"The loop gave the same phase in {sum(a[0] == b[0] for a, b in pairs)} of {len(pairs)}, "
        f"and peak outflows within {max(gaps):.2%}. Eight times as many steps move outflow, volume "
        f"and width by at most {moved:.2%}, in a flood 0.5 m above the crest; "
        "[verification](verification.md#dyje-breach) has more on the time step."
    )
    return ratio < TARGET or memory[-1] > 1.1 * memory[1]


if __name__ == "__main__":
    sys.exit(int(main()))
