"""All plans for a ring of 1,000 sections, against computing their fragility.

An argument names the results of the example `anqing-plan`, if they exist already.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from commands import assessed
from pages import head, row

from ringdike.support.bundle import bundle_root
from ringdike.config.file import load_config
from ringdike.fragility.outcomes import assess_section
from ringdike.model.section import Section
from ringdike.stages.planning import plan
from ringdike.support.files import file_key, read_json

COUNT, SAMPLE = 1000, 10


def main(results):
    def stored(kind, name):
        return read_json(results / f"work/{kind}/{file_key(name)}.json")

    settings = load_config(bundle_root() / "config/plan.yaml").model_dump()
    settings["strengthening"]["budget"] *= 10
    assessment, rng = read_json(results / "work/assessment.json"), np.random.default_rng(1)
    earth = [own for own in assessment["layout"] if own["kind"] == "dike"]
    kinds = ("fragility", "strengthened")
    known = {own["section"]: [stored(kind, own["section"]) for kind in kinds] for own in earth}
    layout, curves, tried, consequences, start = [], [], [], {}, 0.0
    for i in range(COUNT):
        own, name, length = earth[i % len(earth)], f"s{i}", rng.uniform(200, 1000)
        place = {"dike": "d", "from_m": start, "to_m": (start := start + length)}
        place |= {"chainage_m": start - length / 2, "length_m": length, "section": name}
        layout.append(own | place | {"level_offset_m": own["level_offset_m"] - rng.uniform(0, 0.4)})
        for found, part in zip((curves, tried), known[own["section"]], strict=True):
            found.append(part | {"section": name})
        consequences[name] = assessment["consequences"][own["section"]]
    assessment |= {"layout": layout, "consequences": consequences}

    sample = [Section.from_dict(stored("sections", own["section"])) for own in earth[::5][:SAMPLE]]
    assess_section(sample[0], settings["mechanisms"], 1)
    start = time.process_time()
    for section in sample:
        assess_section(section, settings["mechanisms"], 1)
    fragility = (time.process_time() - start) * COUNT / SAMPLE
    floods = [read_json(path) for path in (results / "work/floods").glob("*.json")]
    start = time.process_time()
    plans = plan(assessment, floods, curves, tried, settings)["plans"]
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
