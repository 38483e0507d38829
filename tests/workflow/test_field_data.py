"""The commands of the page on field data, as they are printed."""

import re
import shlex
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from helpers.commands import ringdike
from manual.field_data import COVER
from scipy import stats

TEXT = (Path(__file__).parents[2] / "docs/field-data.md").read_text(encoding="utf-8")


def run_blocks(kind):
    blocks = "".join(re.findall(rf"```{kind}\n(.*?)```", TEXT, re.DOTALL))
    commands = blocks.replace("\\\n", "").splitlines()
    for command in commands:
        finished = ringdike(*shlex.split(command)[1:])
        assert finished.returncode == 0, finished.stderr
    return commands


def test_five_commands_from_field_data_to_a_report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(run_blocks("sh")) == 5
    sections = pd.read_csv("my-results/tables/sections.csv")
    assert list(sections.from_m) == pytest.approx([0, 210.5, 215.5, 400], abs=2)
    assert list(sections.crest_m) == pytest.approx([15, 14.4, 15, 15], abs=0.04)
    assert sections.beta.idxmin() == 3 and sections.governing_mechanism[3] == "piping"
    assert set(pd.read_csv("my-results/tables/mechanisms.csv").status) == {"assessed"}
    covers = pd.read_csv("my-dike/subsoil.csv").drop_duplicates("from_m").thickness_m
    assert [float(own.split()[0]) for own in covers.iloc[[0, -1]]] == pytest.approx(COVER, abs=0.3)
    assert "CPT09" in Path("my-dike/soundings.csv").read_text("utf-8")
    assert "sounding: clay" in Path("my-results/report.html").read_text("utf-8")


@pytest.mark.thorough
def test_muncie_from_its_own_files(reference, tmp_path, monkeypatch):
    for path in (reference / "muncie").iterdir():
        (tmp_path / path.name).symlink_to(path)
    monkeypatch.chdir(tmp_path)
    run_blocks("console")
    for name in ("subsoil", "soils", "templates"):
        assert set(pd.read_csv(f"muncie/{name}.csv").status) == {"assumed"}
    assert Path("muncie-results/report.pdf").exists()
    tables = Path("muncie-results/tables")
    sections = pd.read_csv(tables / "sections.csv").set_index("section")
    assert sections.length_m.sum() / 0.3048 == pytest.approx(13_745, abs=3)
    assert sections.crest_m.min() / 0.3048 == pytest.approx(935.31, abs=0.02)
    mechanisms = pd.read_csv(tables / "mechanisms.csv").query("mechanism == 'overtopping'")
    sections["overtopping"] = mechanisms.set_index("section").annual_probability
    ring = pd.read_csv(tables / "ring_mechanisms.csv").set_index("mechanism").annual_probability
    assert f"a probability of {ring['overtopping']:.3f} a year" in TEXT
    for _, own in sections.groupby(np.searchsorted([280, 2791, 3662], sections.to_m)):
        assert f"| {own.crest_m.min() / 0.3048:.1f} | {own.overtopping.max():.3f} |" in TEXT

    flow, by_hand = at_cross_section(3268.276, 936.50)
    assert (
        f"with {round(flow, -2):,.0f} ft³/s, and that flow has a probability of {by_hand:.3f}"
        in TEXT
    )
    levels = pd.read_csv("muncie/levels.csv")
    chainage = levels[levels.source.str.contains("cross-section 3268.276")].chainage_m.iloc[0]
    own = sections[(sections.from_m <= chainage) & (chainage < sections.to_m)].squeeze()
    # The section has the lowest crest of its reach, and an error in it.
    assert by_hand < own.overtopping < 1.6 * by_hand


def at_cross_section(station, crest):
    """The flow that reaches the crest, and its probability by the log-Pearson III of the source."""
    with h5py.File("Muncie.p10.hdf") as file:
        stations = file["Geometry/Cross Sections/Attributes"]["RS"].astype(float)
        results = file["Results/Steady/Output/Output Blocks/Base Output/Steady Profiles"]
        levels = results["Cross Sections/Water Surface"][:, np.abs(stations - station).argmin()]
    flow = np.interp(crest, levels, [1000, 5000, 8000, 10_000, 13_000, 15_000, 16_500, 18_000])
    return flow, stats.pearson3(-0.475, 3.707, 0.240).sf(np.log10(flow))
