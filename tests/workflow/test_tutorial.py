"""The tutorial's commands as printed, on workbooks that hold the rows it shows."""

import re
import shlex
from pathlib import Path

import pandas as pd
from helpers.commands import ringdike

from ringdike.inputs.tables.workbook import read_sheets

TEXT = (Path(__file__).parents[2] / "docs/tutorial.md").read_text(encoding="utf-8")


def test_three_spreadsheets_become_a_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = "".join(re.findall(r"```sh\n(.*?)```", TEXT, re.DOTALL)).splitlines()
    assert len(commands) == 3
    for command in commands:
        finished = ringdike(*shlex.split(command)[1:])
        assert finished.returncode == 0, finished.stderr

    books = list(tmp_path.glob("my-dike/*.xlsx"))
    held = {
        "| " + " | ".join(row) + " |" for b in books for s in read_sheets(b).values() for row in s
    }
    assert len(books) == 3
    assert set(re.findall(r"(?m)^\| .*", TEXT)) <= held

    mechanisms = pd.read_csv("my-results/tables/mechanisms.csv", dtype={"section": str})
    assert set(mechanisms.section) == {"001", "002", "003"}
    assert list(mechanisms.status) == ["assessed"] * 12
    assert "derived from laboratory tests" in Path("my-results/report.html").read_text("utf-8")
