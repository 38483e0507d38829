"""A built-in mechanism is one file: here one is added to a copy of the package."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml
from helpers.commands import TINY, assessed
from scipy.special import ndtr

ROOT = Path(__file__).parents[2]
FILE = """
from ringdike.limit_states.mechanism import Choice, Mechanism
from ringdike.model.quantity import Input
from ringdike.model.traits import Traits


class MoleHoles(Mechanism):
    parameters = {"mole_depth_m": Input("m", 0, 5, "normal")}
    choices = {"spare_m": Choice(0.0, "What the moles leave.")}
    traits = Traits("The book of moles")

    def limit_state(self, x, level):
        return self.section.crest - x["mole_depth_m"] + self.options["spare_m"] - level
"""


def test_one_new_file_reaches_the_configuration_the_tables_and_the_report(tmp_path, monkeypatch):
    copy = shutil.copytree(ROOT / "workflow", tmp_path / "project/workflow")
    (copy / "ringdike/mechanisms/mole_holes.py").write_text(FILE)
    monkeypatch.setenv("PYTHONPATH", str(copy))

    case = shutil.copytree(TINY, tmp_path / "case")
    config = yaml.safe_load((case / "config.yaml").read_text())
    config |= {"mechanisms": {"mole_holes": {"spare_m": 0.25}}, "hindcast": None}
    (case / "config.yaml").write_text(yaml.safe_dump(config))
    with (case / "parameters.csv").open("a", encoding="utf-8") as table:
        table.write("mole_depth_m,1 ± 0.2,,,,\n")

    out = assessed(case / "config.yaml", tmp_path / "results")
    curve = pd.read_csv(out / "tables/fragility.csv").query("section == 'A'")
    exact = ndtr((curve.water_level_m - (15.5 - 1 + 0.25)) / 0.2)
    assert set(curve.mechanism) == {"mole_holes"}
    assert list(curve.cross_section_probability) == pytest.approx(list(exact), abs=1e-4)
    assert "The book of moles" in (out / "report.html").read_text("utf-8")
