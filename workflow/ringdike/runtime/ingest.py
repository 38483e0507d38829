"""The model as files: one for each section, batch and ring, and one for what they share."""

from dataclasses import asdict
from pathlib import Path

from ringdike.inputs.assembly import Model
from ringdike.results.store import write_tables
from ringdike.results.stored import MEASURES, REGION, SECTIONS
from ringdike.runtime.parts import PLAN, Plan, batches, usual_batch_size
from ringdike.support.files import checksum, file_key, write_json


def write_model(model: Model, batch_size: int | None) -> None:
    for section in model.sections:
        SECTIONS.write(SECTIONS.path(section.name), section)
    REGION.write(REGION.path(), model.region)
    MEASURES.write(MEASURES.path(), model.measures)
    write_tables((Path("tables", f"{name}.csv") for name in model.tables), model.tables)
    _write_plan(model, batch_size or usual_batch_size(len(model.sections)))


def _write_plan(model: Model, size: int) -> None:
    """After the sections' files. The rings are listed in the order of the tables."""
    inputs, keys = model.tables["inputs"], []
    rows_of = inputs.groupby("section").indices
    for name, ring in model.region.rings().items():
        keys.append(file_key(name))
        folder, divided = PLAN / keys[-1], batches(ring.sections, size)
        files = folder / "assessment.json", folder / "inputs.csv"
        rows = sorted(row for section in ring.sections for row in rows_of[section])
        REGION.write(files[0], ring)
        write_tables(files[1:], {"inputs": inputs.iloc[rows]})
        for number, batch in enumerate(divided, start=1):
            sums = {own: checksum(SECTIONS.path(own)) for own in batch}
            write_json(folder / f"batch-{number}.json", {"sections": sums})
        plan = Plan(name, len(ring.layout), len(divided), ring.gauges, list(map(checksum, files)))
        write_json(folder / "ring.json", asdict(plan))
    write_json(PLAN / "rings.json", {"rings": keys, "sections": len(model.sections)})
