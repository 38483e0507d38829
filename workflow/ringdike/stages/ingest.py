"""Checked tables in; a file for each section, one for what they share, and the plan, out."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from ringdike.inputs.assessment import read_assessment
from ringdike.inputs.config import Config
from ringdike.inputs.findings import Findings
from ringdike.runs.parts import write_plan
from ringdike.storage import file_key, write_json, write_table


def ingest(
    settings: Mapping[str, Any],
    sections: str,
    assessment: str,
    inputs: str,
    soils: str,
    fits: str,
    measures: str,
    batch_size: int | None = None,
) -> None:
    config = Config.model_validate(settings)
    read = read_assessment(config)
    findings = Findings(warnings=list(read.warnings))
    alignment = _alignment(config, read.layout, findings)
    for section in read.sections:
        write_json(Path(sections) / f"{file_key(section.name)}.json", section.to_dict())
    write_table(inputs, read.provenance)
    write_table(soils, read.soil_statistics)
    write_json(measures, {"measures": list(map(asdict, read.measures))})
    write_table(fits, read.ageing_fits)
    shared = {
        "name": config.name,
        "layout": _records(read.layout),
        "incidents": _records(read.incidents),
        "sources": _records(read.sources),
        **read.more,
        "alignment": alignment,
        "warnings": list(map(str, findings.warnings)),
    }
    write_json(assessment, shared)
    write_plan(shared, read.provenance, batch_size)


def _alignment(config: Config, layout: pd.DataFrame, findings: Findings) -> dict[str, Any] | None:
    if config.inputs.is_left_out("alignment"):
        return None
    from ringdike.inputs.alignment import check_alignment

    lines = check_alignment(config.inputs, layout, findings)
    findings.raise_errors()
    assert lines is not None
    return {
        "schematic": config.inputs.alignment_is_schematic,
        "crs": lines.crs.to_wkt(),
        "lines": _records(lines.to_wkt(rounding_precision=-1)),
    }


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return json.loads(table.to_json(orient="records", double_precision=12))
