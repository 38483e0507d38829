import json
from pathlib import Path

import pytest
from helpers.commands import ringdike

CASES = Path(__file__).parents[1] / "data/seepage"


def run(tmp_path, *options, **changes):
    case = json.loads((CASES / "rectangular-dam.json").read_text()) | changes
    (tmp_path / "case.json").write_text(json.dumps(case))
    return ringdike("seepage", tmp_path / "case.json", *options)


def test_mirrored_and_far_away_the_dam_passes_the_same(tmp_path):
    layers = [{"soil": "soil", "top": [[1e5, 1010], [1e5 + 5, 1010]]}]
    levels = {"left": 1005, "right": 1010}
    result = json.loads(run(tmp_path, "--json", layers=layers, base=1000, levels=levels).stdout)
    assert result["discharge"] == pytest.approx(7.5e-5, rel=0.002)
    assert result["exit_point"] == pytest.approx([1e5, 1006.624], abs=0.13)


def test_a_long_flood_reaches_the_steady_state(tmp_path):
    finished = run(
        tmp_path,
        "--json",
        soils={"soil": {"conductivity": 1e-5, "specific_yield": 0.1}},
        levels={"left": 5, "right": 5},
        hydrograph={"left": [[0, 5], [1e4, 10]], "duration": 4e5, "steps": 40},
    )
    history = json.loads(finished.stdout)["history"]
    assert history["inflow"][1] > 1.5 * history["discharge"][1]
    assert history["discharge"][-1] == pytest.approx(7.5e-5, rel=0.002)


def test_the_plot_and_the_text(tmp_path):
    finished = ringdike("seepage", CASES / "dike.json", "--plot", tmp_path / "net.svg")
    assert "Uplift factor" in finished.stdout
    assert "relief wells" in (tmp_path / "net.svg").read_text()


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"levels": None}, "levels"),
        ({"levels": {"left": 12, "right": 11}}, "above all ground"),
        ({"soils": {"soil": {}}}, "soils.soil.conductivity"),
        ({"cutoffs": [{"x": 50, "bottom": 2}]}, "cutoffs[0]"),
        ({"hydrograph": {"duration": 5}}, "specific_yield"),
    ],
)
def test_bad_input_is_named(tmp_path, changes, named):
    finished = run(tmp_path, **changes)
    assert finished.returncode == 2
    assert named in finished.stderr
