"""The few lines with which a run ends."""

import csv
import json
import math
from pathlib import Path

_WEAKEST = 5
_REGION, _RINGS_LISTED = 3, 10


def one_in(probability: float) -> str:
    """`1 in 240`, to two digits."""
    years = 1 / probability
    if years >= 1e9:
        return "less than 1 in a billion"
    digits = 1 - math.floor(math.log10(years))
    return f"1 in {round(years, digits):,.{max(digits, 0)}f}"


def has_ring_pages(asked: bool | None, rings: int) -> bool:
    """Whether the report is an overview with a page for each ring."""
    return rings >= _REGION if asked is None else asked


def summary(results: Path) -> str:
    rings = _rows(results, "ring")
    lines = _region(rings) if len(rings) > _RINGS_LISTED else _each_ring(results, rings)
    if warnings := len(_rows(results, "warnings")):
        lines.append(f"Warnings: {warnings}, listed in the report")
    if (notes := results / "work/pdf.json").exists():
        lines += [f"Warning: {text}" for text in json.loads(notes.read_bytes())["warnings"]]
    return "\n".join([*lines, f"Report: {results / 'report.html'}"])


def _region(rings: list[dict[str, str]]) -> list[str]:
    missing = {"not_assessed": str(sum(int(ring["not_assessed"]) for ring in rings))}
    if not rings[0]["annual_probability"]:
        return [f"{len(rings)} rings: no gauge, so no annual probability.", *_incomplete(missing)]
    weakest = sorted(rings, key=lambda ring: float(ring["beta"]))[:_RINGS_LISTED]
    return [f"{len(rings)} rings. The weakest:", *map(_headline, weakest), *_incomplete(missing)]


def _headline(ring: dict[str, str]) -> str:
    probability = float(ring["annual_probability"])
    return (
        f"{ring['ring']}: failure probability {probability:.2g} a year "
        f"({one_in(probability)}), beta {float(ring['beta']):.2f}"
    )


def _each_ring(results: Path, rings: list[dict[str, str]]) -> list[str]:
    lines = []
    sections = [row for row in _rows(results, "sections") if row["design_beta"]]
    for ring in rings:
        own = [row for row in sections if row["ring"] == ring["ring"]]
        if not ring["annual_probability"]:
            lines.append(f"{ring['ring']}: no gauge, so no annual probability.")
            lines += _incomplete(ring)
            lines += ["Weakest sections, at their grading level:", *_weakest(own, "design_beta")]
            continue
        lines.append(_headline(ring))
        for row in _rows(results, "verdict"):
            if (row["ring"], row["criterion"]) == (ring["ring"], "ring"):
                lines.append(f"Standard of {one_in(float(row['limit']))}: {row['verdict']}")
        if (years := int(ring["reference_period_years"])) > 1:
            lines.append(f"Within {years} years: {float(ring['period_probability']):.2g}")
        lines += [*_incomplete(ring), "Weakest sections:", *_weakest(own, "beta")]
    return lines


def _incomplete(ring: dict[str, str]) -> list[str]:
    missing = int(ring["not_assessed"])
    text = "pairs of section and mechanism were not assessed, so the true probability is higher"
    return [f"INCOMPLETE: {missing} {text}."] if missing else []


def _weakest(sections: list[dict[str, str]], beta: str) -> list[str]:
    return [
        f"  {row['section']:<12} beta {float(row[beta]):5.2f}  grade {row['grade']}  "
        + row["governing_mechanism"].replace("_", " ")
        for row in sorted(sections, key=lambda row: float(row[beta]))[:_WEAKEST]
    ]


def _rows(results: Path, table: str) -> list[dict[str, str]]:
    with (results / "tables" / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
