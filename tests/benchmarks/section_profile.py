"""Where the time of a section's curves goes, on the inputs of `whole_runs.py`."""

import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from first_release import first_release
from manual.pages import head, row

from ringdike.config.modes import curve_options
from ringdike.fragility.outcomes import section_curves
from ringdike.inputs.assessment import load

WORK = {
    "with_large_changes_solved": "A weak slope solved again for the tornado (new)",
    "_draw_strata": "Slips that follow each sample's strata (new)",
    "beta_changes": "All other changes for the tornado",
    "solve_steady": "Seepage by finite elements",
    "search_slip": "The search for slips",
    "survey": "Design points, and the search for those that FORM misses",
    "auto": "Line sampling, and sturdier methods where it is in doubt",
    "": "Geometry, meshes, drawings and the rest",
}
"""By function. Time counts for the first of these that is under way."""
MOST = 12


def profile(config):
    """CPU seconds a section, by kind of work. A timer cannot interrupt a kernel, so each look at
    the stack counts for all the time since the last."""
    assessment, spent = load(config), Counter()
    model, settings = assessment.model, assessment.config
    sections = model.sections[:: max(len(model.sections) // MOST, 1)]
    given = curve_options(settings), settings.seed
    section_curves(sections[0], *given)  # loads the kernels
    last = time.process_time()

    def look(_, frame):
        nonlocal last
        names = {own.f_code.co_name for own, _ in traceback.walk_stack(frame)}
        now = time.process_time()
        spent[next((name for name in WORK if name in names), "")] += (now - last) / len(sections)
        last = now

    signal.signal(signal.SIGPROF, look)
    signal.setitimer(signal.ITIMER_PROF, 0.005, 0.005)
    for section in sections:
        section_curves(section, *given)
    signal.setitimer(signal.ITIMER_PROF, 0)
    return spent


def main(folder):
    first = first_release(folder)
    first.ringdike("synthesize", folder / "region", "--sections", 200)
    for example in ("anqing", "starter"):
        first.ringdike("init", folder / example, "--example", example)
    found = [profile(folder / name / "config.yaml") for name in ("region", "anqing", "starter")]
    assert all(any(own[name] for own in found) for name in WORK), "a function has been renamed"
    print(
        "## Where a section's time goes\n\nShares of the CPU time for the curves of about "
        f"{MOST} evenly spaced sections, on the inputs of [the whole runs](#whole-runs). What is "
        "marked as new was not done by the first release."
    )
    head("Work", "Region", "Anqing", "`starter`")
    for name, work in WORK.items():
        row(work, *(f"{own[name] / own.total():.0%}" for own in found))
    row("Seconds a section", *(f"{own.total():.2f}" for own in found))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
