"""Stored results against the same computed again from the folder's own inputs."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ringdike.errors import InputError
from ringdike.inputs.assessment import check_assessment
from ringdike.inputs.config_file import load_config
from ringdike.report.results import Results
from ringdike.ring.curve import Outcome
from ringdike.ring.modes import failure_modes
from ringdike.ring.outcomes import assess_section
from ringdike.storage import read_text_table

TOLERANCE = 1e-6
_NOISE = 1e-9
"""For differences that should be zero."""


def recompute_all(results: Results) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as scratch:
        config = results.folder / "inputs/config.yaml"
        command = [sys.executable, "-m", "ringdike", "run", str(config.resolve()), "--out", scratch]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
            raise InputError(f"{config} could not be assessed again; the cause is above.")
        for again in sorted(Path(scratch, "tables").glob("*.csv")):
            name = f"tables/{again.name}"
            if not (results.folder / name).is_file():
                yield f"{name}: it is not among the stored results"
            elif gap := table_gap(*map(read_text_table, (results.folder / name, again))):
                yield f"{name}: {gap}"


def table_gap(stored: pd.DataFrame, again: pd.DataFrame) -> str:
    """The first cell that differs. A column that a later release adds is no difference."""
    if len(stored) != len(again):
        return f"{len(stored)} rows stored, {len(again)} computed"
    for column in stored:
        if column not in again:
            return f"the column {column} is not computed"
        old, new = (pd.to_numeric(own[column], errors="coerce") for own in (stored, again))
        noise = _NOISE if column.startswith(("alpha", "beta")) else 0.0
        same = (stored[column] == again[column]) | np.isclose(old, new, TOLERANCE, noise)
        for i in np.flatnonzero(~same)[:1]:
            cells = f"{stored[column].iloc[i]} stored, {again[column].iloc[i]} computed"
            return f"row {i + 2}, column {column}: {cells}"
    return ""


def recompute_sample(results: Results, count: int, say: Callable[[str], None]) -> Iterator[str]:
    """The curves of sections drawn anew each time, so that none can be known beforehand."""
    path = results.folder / "inputs/config.yaml"
    sections, settings = check_assessment(path).sections, load_config(path).model_dump(mode="json")
    modes = failure_modes(settings["mechanisms"], settings["fault_tree"])
    options = {name: mode.options for name, mode in modes.items()}
    for i in sorted(np.random.default_rng().permutation(len(sections))[:count]):
        name = sections[i].name
        say(f"Computing {name} again")
        try:
            stored = results.outcomes(name)
        except (OSError, ValueError, KeyError):
            yield f"{name}: its stored curves cannot be read"
            continue
        for mechanism, again in assess_section(sections[i], options, settings["seed"]).items():
            if mechanism not in stored or not _same(Outcome.from_dict(stored[mechanism]), again):
                yield f"{name}, {mechanism}: the curve differs"


def _same(stored: Outcome, again: Outcome) -> bool:
    if not (stored.curve and again.curve):
        return stored.status == again.status
    old, new = (np.r_[own.levels, own.beta] for own in (stored.curve, again.curve))
    return old.shape == new.shape and np.allclose(old, new, 0, TOLERANCE)
