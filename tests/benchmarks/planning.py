"""All plans for a ring of 1,000 sections, against computing their fragility.

An argument names the results of the example `anqing-plan`, if they exist already.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.commands import assessed
from helpers.stored import Repeated
from manual.pages import head, row

from ringdike.config.modes import curve_options
from ringdike.fragility.outcomes import section_curves
from ringdike.results.folder import Folder
from ringdike.stages.planning import plan_strengthening
from ringdike.support.bundle import bundle_root

COUNT, SAMPLE = 1000, 10


def main(results):
    stored, rng = Folder(results), np.random.default_rng(1)
    earth = [own for own in stored.region.layout if own.kind == "dike"]
    long = Repeated(stored, earth, rng.uniform((200, 0), (1000, 0.4), (COUNT, 2)))
    planned = stored.config.strengthening
    richer = planned.model_copy(update={"budget": 10 * planned.budget})
    long.config = stored.config.model_copy(update={"strengthening": richer})

    sample = [stored.section(own.section) for own in earth[::5][:SAMPLE]]
    options = curve_options(stored.config)
    section_curves(sample[0], options, 1)
    start = time.process_time()
    for section in sample:
        section_curves(section, options, 1)
    fragility = (time.process_time() - start) * COUNT / SAMPLE

    start = time.process_time()
    plans = plan_strengthening(long)["plans"]
    planning = time.process_time() - start
    assert plans.cost.notna().all(), plans
    print(
        f"## Planning\n\n{COUNT:,} sections, made from Anqing's with seeded lengths and flood "
        "levels, with three measures each. Planning is the four plans, their checks on the real "
        "ring and the order of works; it starts from each measure's curves. The fragility is for "
        f"simple lines, timed on {SAMPLE} sections and scaled."
    )
    head("Work", "CPU seconds", "Of the fragility")
    row("Fragility", f"{fragility:.0f}", "")
    row("Planning", f"{planning:.0f}", f"{planning / fragility:.2f}")
    return int(planning > fragility)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        config = bundle_root() / "config/plan.yaml"
        sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else assessed(config, Path(scratch))))
