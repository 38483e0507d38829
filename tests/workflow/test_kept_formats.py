"""Results in each released format, all of one assessment. Never write them again: add a folder."""

import json
import shutil

import pandas as pd
import pytest
from helpers.commands import TINY, assessed, ringdike

from ringdike import api
from ringdike.support.files import FORMAT

ASSESSMENT = TINY.parent / "format-1/assessment"


def as_json(*arguments):
    finished = ringdike(*arguments, "--json")
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return json.loads(finished.stdout)


@pytest.fixture(scope="module", params=range(1, FORMAT + 1))
def kept(request, tmp_path_factory):
    """As the release left them. Format 1 lists Snakemake's empty markers, which git lacks."""
    stored = TINY.parent / f"format-{request.param}/results"
    results = shutil.copytree(stored, tmp_path_factory.mktemp("kept") / "results")
    for folder in ("figures", "inputs", "work/sections") * (request.param == 1):
        (results / folder / ".snakemake_timestamp").touch()
    return results


@pytest.fixture(scope="module")
def again(kept, tmp_path_factory):
    """Its configuration, run into a copy of its results."""
    out = shutil.copytree(kept, tmp_path_factory.mktemp("again") / "results")
    return assessed(ASSESSMENT / "config.yaml", out)


def test_they_verify_forecast_and_explain(kept):
    assert as_json("verify", kept)["verified"]
    assert as_json("explain", kept, "B")["traced"]
    forecast = ringdike("forecast", kept, "--level", 14).stdout
    assert "East" in forecast and "West" in forecast


def test_a_run_into_them_gives_every_table_and_column_again(kept, again):
    assert as_json("verify", again)["verified"]
    for stored in (kept / "tables").iterdir():
        old, new = (pd.read_csv(own, dtype=str) for own in (stored, again / "tables" / stored.name))
        assert list(new.columns[: len(old.columns)]) == list(old.columns)
        assert old.empty == new.empty or stored.stem == "warnings"
    old, new = (api.open_results(own).table("mechanisms") for own in (kept, again))
    assert list(new.beta) == pytest.approx(list(old.beta), abs=0.05, nan_ok=True)


def test_they_compare_with_todays(kept, again, tmp_path):
    found = as_json("compare", kept, again, "--out", tmp_path / "page.html")
    assert [ring["ring"] for ring in found["rings"]] == ["East", "West"]
    assert [ring["change"] for ring in found["rings"]] == pytest.approx([0, 0], abs=0.01)
    assert {change["group"] for change in found["changes"]} <= {"software"}
