"""An assessment in parts: a folder for each ring, with its sections in batches.

Paths are relative to the build folder. A ring's or a batch's small file carries a checksum of all
that it stands for, so it changes just when they do.
"""

import math
import shutil
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ringdike.storage import checksum, file_key, read_json, write_json, write_table

if TYPE_CHECKING:
    import pandas as pd

Stored = dict[str, Any]

PLAN = Path("parts/plan")
SECTIONS = Path("work/sections")
_SMALLEST, _LARGEST = 4, 32
_FEWEST_BATCHES = 12


def usual_batch_size(sections: int) -> int:
    """Large enough to outweigh a job's start, small enough to keep a dozen cores busy. It moves in
    doublings, so that adding a section seldom changes it."""
    return min(2 ** int(math.log2(max(sections / _FEWEST_BATCHES, _SMALLEST))), _LARGEST)


def batches(names: list[str], size: int) -> list[list[str]]:
    """Of nearly equal sizes, none above `size`."""
    count = math.ceil(len(names) / size)
    return [names[len(names) * i // count : len(names) * (i + 1) // count] for i in range(count)]


def write_plan(assessment: Stored, inputs: "pd.DataFrame", batch_size: int | None) -> None:
    """After the sections' files. The rings are listed in the order of the tables."""
    size = batch_size or usual_batch_size(len(assessment["layout"]))
    layouts: dict[str, list[Stored]] = defaultdict(list)
    for place in assessment["layout"]:
        layouts[place["ring"]].append(place)
    rows_of, rings = inputs.groupby("section").indices, {}
    for name, layout in sorted(layouts.items()):
        folder, sections = PLAN / file_key(name), [place["section"] for place in layout]
        rows = sorted(row for section in ("", *sections) for row in rows_of.get(section, ()))
        write_json(folder / "assessment.json", ring_assessment(assessment, layout))
        write_table(folder / "inputs.csv", inputs.iloc[rows])
        divided = batches(sections, size)
        for number, batch in enumerate(divided, start=1):
            sums = {own: checksum(SECTIONS / f"{file_key(own)}.json") for own in batch}
            write_json(folder / f"batch-{number}.json", {"sections": sums})
        rings[folder.name] = {
            "name": name,
            "sections": len(sections),
            "batches": len(divided),
            "gauges": sorted({place["gauge"] for place in layout} - {"", None}),
            "checksums": [checksum(folder / own) for own in ("assessment.json", "inputs.csv")],
        }
        write_json(folder / "ring.json", rings[folder.name])
    write_json(PLAN / "rings.json", {"rings": list(rings), "sections": len(assessment["layout"])})


def ring_assessment(assessment: Stored, layout: list[Stored]) -> Stored:
    """Without what belongs to other rings."""
    sections, dikes = ({place[key] for place in layout} for key in ("section", "dike"))
    lines = assessment["alignment"]
    return assessment | {
        "layout": layout,
        "incidents": [
            site
            for site in assessment["incidents"]
            if site["dike"] in dikes and (site["section"] is None or site["section"] in sections)
        ],
        "comparison": [own for own in assessment["comparison"] if own["section"] in sections],
        "consequences": {k: own for k, own in assessment["consequences"].items() if k in sections},
        "alignment": lines and lines | {"lines": [x for x in lines["lines"] if x["dike"] in dikes]},
    }


def ring_keys() -> list[str]:
    return read_json(PLAN / "rings.json")["rings"]


class Part:
    """One ring's files. What is stored for each section is read one at a time."""

    def __init__(self, key: str) -> None:
        self.key, self.folder, self.tables = key, PLAN / key, Path("parts/tables", key)

    @cached_property
    def plan(self) -> Stored:
        return read_json(self.folder / "ring.json")

    @cached_property
    def assessment(self) -> Stored:
        return read_json(self.folder / "assessment.json")

    def stored(self, stage: str) -> Iterator[Stored]:
        """In the layout's order. `stage` is a folder of work/."""
        for place in self.assessment["layout"]:
            yield read_json(f"work/{stage}/{file_key(place['section'])}.json")

    def flood_files(self) -> list[str]:
        return [f"work/floods/{file_key(gauge)}.json" for gauge in self.plan["gauges"]]

    def floods(self) -> list[Stored]:
        return list(map(read_json, self.flood_files()))

    def receipts(self, stage: str) -> list[str]:
        numbers = range(1, self.plan["batches"] + 1)
        return [f"parts/done/{stage}/{self.key}/batch-{number}.json" for number in numbers]


def section_files(stages: Collection[str]) -> list[str]:
    return [f"work/{stage}/{file.name}" for stage in stages for file in SECTIONS.glob("*.json")]


def remove_outdated_parts(logs: Path) -> None:
    """Of rings, batches, sections and gauges that have gone."""
    current = {*ring_keys(), *(file.stem for file in Path("work/floods").glob("*.json"))}
    made = (*Path("parts/done").glob("*/*"), *Path("parts/tables").glob("*"), *logs.glob("*/*"))
    for path in made:
        if path.name.removesuffix(".log") not in current:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    for file in (*Path("parts/done").glob("*/*/*"), *logs.glob("*/*/*")):
        if not (PLAN / file.parent.name / f"{file.stem}.json").exists():
            file.unlink()
    for stamp in Path("parts/stamps").glob("*/*"):
        if not Path("work", stamp.parent.name, stamp.name).exists():
            stamp.unlink()
    for receipts in Path("parts/done").glob("*"):  # a stage that is no longer asked for
        if not Path("work", receipts.name).exists():
            shutil.rmtree(receipts)
