"""An assessment in parts: a folder for each ring, with its sections in batches.

Paths are relative to the build folder. A ring's or a batch's small file carries a checksum of all
that it stands for, so it changes just when they do.
"""

import math
import shutil
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ringdike.runtime.logs import own_logs, remove_log
from ringdike.support.files import file_key, read_json

PLAN = Path("parts/plan")
STAMPS = Path("parts/stamps")
BREACHES, INUNDATIONS = Path("parts/breaches"), Path("parts/inundations")
SECTIONS = Path("work/sections")
_SMALLEST, _LARGEST = 1, 32
_FEWEST_BATCHES = 12


def usual_batch_size(sections: int) -> int:
    """Large enough to outweigh a job's start, small enough to keep a dozen cores busy. It moves in
    doublings, so that adding a section seldom changes it."""
    return min(2 ** int(math.log2(max(sections / _FEWEST_BATCHES, _SMALLEST))), _LARGEST)


def batches(names: list[str], size: int) -> list[list[str]]:
    """Of nearly equal sizes, none above `size`."""
    count = math.ceil(len(names) / size)
    return [names[len(names) * i // count : len(names) * (i + 1) // count] for i in range(count)]


@dataclass(frozen=True)
class Plan:
    """Of one ring."""

    name: str
    sections: int
    batches: int
    gauges: list[str]
    checksums: list[str]


def ring_keys() -> list[str]:
    return read_json(PLAN / "rings.json")["rings"]


class Part:
    """Where one ring's files are."""

    def __init__(self, key: str) -> None:
        self.key, self.folder = key, PLAN / key

    def table(self, name: str) -> Path:
        return Path("parts/tables", self.key, f"{name}.csv.gz")

    @cached_property
    def plan(self) -> Plan:
        return Plan(**read_json(self.folder / "ring.json"))

    def flood_files(self) -> list[str]:
        return [f"work/floods/{file_key(gauge)}.json" for gauge in self.plan.gauges]

    def batch_files(self) -> list[str]:
        return [f"{self.folder}/batch-{n}.json" for n in range(1, self.plan.batches + 1)]

    def receipts(self, stage: str) -> list[str]:
        numbers = range(1, self.plan.batches + 1)
        return [f"parts/done/{stage}/{self.key}/batch-{number}.json" for number in numbers]


def section_files(stages: Collection[str]) -> list[str]:
    return [f"work/{stage}/{file.name}.gz" for stage in stages for file in SECTIONS.glob("*.json")]


def remove_outdated_parts(results: Path) -> None:
    """Of rings, batches, sections and gauges that have gone."""
    current = {*ring_keys(), *(file.stem for file in Path("work/floods").glob("*.json"))}
    made = (*Path("parts/done").glob("*/*"), *Path("parts/tables").glob("*"))
    made += (*BREACHES.glob("*"), *INUNDATIONS.glob("*"))
    for path in made:
        if path.name.partition(".")[0] not in current:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    for file in Path("parts/tables").glob("*/*.csv"):  # a run of format 1 did not compress them
        file.unlink()
    for file in Path("parts/done").glob("*/*/*"):
        if not _is_planned(file):
            file.unlink()
    for log in (log for log in own_logs(results) if len(log.parts) > 1):
        if not (_is_planned(log) if len(log.parts) > 2 else log.stem in current):
            remove_log(results, log)
    for stamp in STAMPS.glob("*/*"):
        if not Path("work", stamp.parent.name, f"{stamp.name}.gz").exists():
            stamp.unlink()
    for receipts in Path("parts/done").glob("*"):  # a stage that is no longer asked for
        if not Path("work", receipts.name).exists():
            shutil.rmtree(receipts)


def _is_planned(of_job: Path) -> bool:
    """A batch, or a flood."""
    ring, name = of_job.parent.name, f"{of_job.stem}.json"
    return (PLAN / ring / name).exists() or (BREACHES / ring / "floods" / name).exists()
