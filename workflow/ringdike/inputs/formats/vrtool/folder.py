"""The files of an assessment folder, from a VRTOOL database."""

import csv
import io
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from scipy.special import ndtr, ndtri

from ringdike.errors import InputError, Problem
from ringdike.inputs.formats.vrtool import piping
from ringdike.inputs.formats.vrtool.database import Computation, DikeSection, Record, read_database
from ringdike.inputs.formats.vrtool.lines import beta_in, line_in, straight
from ringdike.studies.dutch_factors import HIGHEST_BETA, LENGTH_RULES, slope_beta
from ringdike.support.files import file_key

_LANDMARKS = {
    "BUT": "outer_toe_m",
    "BUK": "outer_crest_m",
    "BIK": "inner_crest_m",
    "BIT": "inner_toe_m",
}
_OURS = {"overflow": "overtopping", "piping": "piping", "stabilityinner": "inner_slope"}
_STEP = 0.01
"""Half the range of levels over which overflow goes from safe to certain, in metres."""
_README = """\
# Imported from VRTOOL

The state of trajectory {name} in {year}, from `{file}`.

- Overflow and inner slope are curves in `fragility.csv` that give VRTOOL's annual β. They do not
  follow a change to the crest or the profile. Remove a section's rows, and add wave or soil data,
  to have ringdike compute them.
- The slope's β holds at every water level, since the database does not say how it depends on that.
- Piping is computed, with assumed spreads: see `soils.csv`, `subsoil.csv` and `parameters.csv`.
- Measures, buildings, damage and stored results are not imported.
"""


class Folder:
    """`notes` says what was left out or had to be mended."""

    def __init__(self, path: Path, year: int | None) -> None:
        self.file, self.notes = path.name, list[str]()
        self.trajectory, sections = read_database(path)
        self.name = str(self.trajectory["traject_name"])
        self.gauged = [s for s in sections if s.levels and min(map(len, s.levels.values())) > 1]
        if not self.gauged or not 0 < self.trajectory["p_max"] <= 0.1:
            message = "it lacks the water level statistics or the standard"
            raise InputError(Problem(path.name, message, "Fill WaterlevelData and p_max."))
        self.first_year = min(min(section.levels) for section in self.gauged)
        self.year = self.first_year if year is None else year
        self.tables: dict[str, list[Record]] = defaultdict(list)
        self.gauges: dict[str, Record] = {}
        self.used: set[str] = set()
        for section in sections:
            self._add(section)
        if not self.used:
            raise InputError(Problem(path.name, "no section can be assessed", " ".join(self.notes)))

    def files(self) -> dict[str, bytes]:
        end = max(self.trajectory["traject_length"], *(r["to_m"] for r in self.tables["sections"]))
        start = min(0, *(row["from_m"] for row in self.tables["sections"]))
        source = {"status": "derived", "source": f"The VRTOOL database {self.file}"}
        tables = self.tables | {
            "dikes": [{"dike": self.name, "from_m": start, "to_m": end}],
            "parameters": piping.COMMON + self.tables["parameters"],
            "correlation": [
                {"quantity": "*", "rho_x": 1, "remark": "length_effect is used instead"}
            ],
            "sources": [
                {"table": t} | source for t in ("gauge", "sections", "profiles", "fragility")
            ],
        }
        texts = {f"{name}.csv": _csv(rows) for name, rows in tables.items() if rows}
        texts["config.yaml"] = yaml.safe_dump(self._config(), sort_keys=False, allow_unicode=True)
        texts["README.md"] = _README.format(name=self.name, year=self.year, file=self.file)
        texts["README.md"] += "".join(f"- {note}\n" for note in self.notes)
        return {name: text.encode() for name, text in texts.items()}

    def _config(self) -> Record:
        mechanisms: dict[str, Any] = {name: {} for name in _OURS.values() if name in self.used}
        for name, suffix in (("piping", "piping"), ("inner_slope", "stability_inner")):
            a, b = (self.trajectory.get(f"{letter}_{suffix}") for letter in "ab")
            if name in mechanisms:
                usual = LENGTH_RULES[name]
                mechanisms[name]["length_effect"] = {"a": a or usual[0], "b_m": b or usual[1]}
        return {
            "format": 1,
            "name": f"Trajectory {self.name}",
            "inputs": {"river_side": "left"},
            "mechanisms": mechanisms,
            "dutch_rules": {"standard": self.trajectory["p_max"]},
            "gauges": self.gauges,
        }

    def _add(self, section: DikeSection) -> None:
        row, name = section.row, section.name
        if not row["in_analysis"] or not set(_LANDMARKS) <= set(section.points):
            reason = (
                "lacks a toe or crest point" if row["in_analysis"] else "is not in the analysis"
            )
            self.notes.append(f"Section {name} {reason}, and is left out.")
            return
        years = self.year - self.first_year
        sunk = years * (row.get("annual_crest_decline") or 0.0)
        gauge, line = self._gauge(section)
        reach = {"dike": self.name, "from_m": row["meas_start"], "to_m": row["meas_end"]}
        crest, land = row["crest_height"] - sunk, section.points["BIT"][1]
        self.tables["sections"].append(
            {"section": name, "chainage_m": (row["meas_start"] + row["meas_end"]) / 2}
            | reach
            | {"crest_m": crest, "land_level_m": land, "gauge": gauge, "profile": name}
            | {"design_level_m": self.gauges[gauge]["design_level_m"]}
            | {column: section.points[code][0] for code, column in _LANDMARKS.items()}
        )
        for x, z in sorted(section.points.values()):
            self.tables["profiles"].append({"profile": name, "x_m": x, "level_m": z})
        for mechanism, cases in section.mechanisms.items():
            cases = self._weighted(name, mechanism, cases)
            if mechanism == "overflow" and cases and all(case.table for case in cases):
                beta = _mixed(cases, [beta_in(case.table, self.year, crest) for case in cases])
                level = float(straight(beta, line[1], line[0]))
                self._curve(name, mechanism, [(level - _STEP, 5.0), (level + _STEP, -5.0)])
            elif mechanism == "stabilityinner" and (betas := _slope_betas(cases)):
                self._curve(name, mechanism, [(h, _mixed(cases, betas)) for h in (land, crest)])
            elif mechanism == "piping" and cases and all(map(piping.usable, cases)):
                self._piping(section, reach, cases, years)
            elif cases:
                self.notes.append(
                    f"Section {name}: {mechanism} cannot be imported, and is not assessed."
                )

    def _piping(
        self, section: DikeSection, reach: Record, cases: list[Computation], years: int
    ) -> None:
        self.used.add("piping")
        for table, row in piping.piping_rows(section, reach, cases, years):
            self.tables[table].append(row)
        if any(case.values.get("kwelscherm") for case in cases):
            self.notes.append(f"Section {section.name} gets no credit for its seepage screen.")

    def _curve(self, section: str, mechanism: str, points: list[tuple[float, float]]) -> None:
        self.used.add(_OURS[mechanism])
        for level, beta in points:
            self.tables["fragility"].append(
                {"section": section, "mechanism": _OURS[mechanism]}
                | {"water_level_m": level, "cross_section_beta": beta}
            )

    def _gauge(self, section: DikeSection) -> tuple[str, Any]:
        """Each section's statistics are a gauge. One without any borrows the nearest."""
        start = section.row["meas_start"]
        own = min(self.gauged, key=lambda other: abs(other.row["meas_start"] - start))
        if own is not section:
            self.notes.append(
                f"Section {section.name} has no water levels; it takes those of {own.name}."
            )
        line, table = line_in(own.levels, self.year), f"levels/{file_key(own.name)}"
        self.tables[table] = [{"level_m": level, "beta": beta} for level, beta in line.T.tolist()]
        design = float(straight(-ndtri(self.trajectory["p_max"]), line[1], line[0]))
        self.gauges[own.name] = {"file": f"{table}.csv", "design_level_m": round(design, 2)}
        return own.name, line

    def _weighted(self, name: str, mechanism: str, cases: list[Computation]) -> list[Computation]:
        cases = [case for case in cases if case.probability > 0]
        if cases and abs((total := sum(case.probability for case in cases)) - 1) > 0.01:
            self.notes.append(
                f"Section {name}: the probabilities of the {mechanism} scenarios sum to {total:g}, "
                "and are scaled to 1."
            )
        return cases


def _slope_betas(cases: list[Computation]) -> list[float]:
    """As stored, or from the safety factor. A D-Stability model has neither."""
    if not all({"beta", "sf"} & set(case.values) for case in cases):
        return []
    return [c.values["beta"] if "beta" in c.values else slope_beta(c.values["sf"]) for c in cases]


def _mixed(cases: list[Computation], betas: list[float]) -> float:
    probability = np.average(ndtr(-np.array(betas)), weights=[case.probability for case in cases])
    return min(-float(ndtri(probability)), HIGHEST_BETA)


def _csv(rows: list[Record]) -> str:
    """Four decimals keep 4.127 from being taken for a number of thousands."""
    text = io.StringIO()
    columns = sorted({key: 0 for row in rows for key in row}, key=("status", "source").__contains__)
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({k: f"{v:.4f}" if isinstance(v, float) else v for k, v in row.items()})
    return text.getvalue()
