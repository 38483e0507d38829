import json
import zipfile

import numpy as np
import pytest
from ground.stix_files import CIRCLE, GROUND, bank, points, soil, write
from helpers.commands import ringdike

from ringdike.cli.slope_stix import solve_stix
from ringdike.errors import InputError
from ringdike.ground.case import read_case
from ringdike.ground.case_analysis import analyse
from ringdike.inputs.formats.stix.calculations import list_calculations
from ringdike.inputs.formats.stix.loads import UniformLoad
from ringdike.inputs.formats.stix.model import read_model
from ringdike.inputs.formats.stix.parts import Parts

SETTINGS, LOADS = "calculationsettings/calculationsettings.json", "loads/loads.json"
WORKS = "reinforcements/reinforcements.json"


@pytest.fixture
def solve(tmp_path):
    def solved(parts, number=None, stage=None):
        return solve_stix(write(tmp_path / "bank.stix", parts), None, number, stage, False, None)

    return solved


def as_case(tmp_path, **changes):
    weights = {"unit_weight": 17, "saturated_unit_weight": 19}
    case = {
        "unit_weight_water": 9.81,
        "soils": {
            "bank": weights | {"cohesion": 6, "friction_angle": 28},
            "clay": weights | {"shansep_ratio": 0.3, "shansep_exponent": 0.8, "pre_overburden": 25},
        },
        "layers": [{"soil": "bank", "top": GROUND}, {"soil": "clay", "top": [(0, 0), (40, 0)]}],
        "base": -8,
        "water_line": [(0, 4), (22, 0), (40, 0)],
        "daily_water_line": [(0, -1), (40, -1)],
        "circle": dict(zip(("x", "y", "radius"), CIRCLE, strict=True)),
    }
    (tmp_path / "case.json").write_text(json.dumps(case | changes))
    return analyse(read_case(tmp_path / "case.json"), "bishop", count=200).factor


def test_the_stages_give_what_the_same_case_in_json_gives(solve, tmp_path):
    assert solve(bank()).critical.factor == pytest.approx(as_case(tmp_path), rel=1e-4)
    daily = as_case(tmp_path, water_line=[(0, -1), (40, -1)])
    assert solve(bank(), stage=1).critical.factor == pytest.approx(daily, rel=1e-4)


def test_an_excavation_and_a_load_act_as_in_json(solve, tmp_path):
    parts, ditch = bank(), [(22, 0), (23, -0.5), (27, -0.5), (28, 0)]
    parts["decorations/decorations.json"]["Excavations"] = [{"Points": points(ditch)}]
    degrees = [{"LayerId": key, "Degree": 0} for key in ("bank", "clay")]
    load = {"Start": 4, "End": 6, "Magnitude": 15, "Spread": 0, "Consolidations": degrees}
    parts[LOADS]["UniformLoads"] = [load]
    layers = [
        {"soil": "bank", "top": GROUND[:3]},
        {"soil": "clay", "top": [(0, 0), *ditch, (40, 0)]},
    ]
    # The slip lies above the water table under this load, so the grains carry all of it.
    same = as_case(tmp_path, layers=layers, loads=[{"left": 4, "right": 6, "pressure": 15}])
    assert solve(parts).critical.factor == pytest.approx(same, rel=1e-3)


def test_a_load_that_spreads_keeps_its_force():
    x = np.linspace(-20, 20, 40001)
    stress = UniformLoad(0, 2.5, 13, 0.6, np.ones(1)).stress(x, np.full(len(x), 5.0))
    assert stress.sum() * 0.001 == pytest.approx(2.5 * 13, rel=1e-3)


def test_the_old_layout_with_backslashes_and_no_dilatancy(solve):
    new, old = bank(), bank()
    phi = np.radians(28)
    reduced = {"Cohesion": 6 * np.cos(phi), "FrictionAngle": np.degrees(np.arctan(np.sin(phi)))}
    new["soils.json"]["Soils"][0] = soil("bank", **reduced)
    old["soils.json"]["Soils"] = [soil("bank", "CPhi", "CPhi"), soil("clay", "CPhi", "Su")]
    first, second = old.pop("scenarios/scenario.json")["Stages"]
    for name, stage in (("stage_10", second), ("stage_2", first)):
        old[f"stages/{name}.json"] = stage | {"CalculationSettingsId": "c"}
    old = {name.replace("/", "\\"): part for name, part in old.items()}
    assert solve(old, number=2).critical.factor == pytest.approx(solve(new).critical.factor)


def test_a_slope_that_faces_left_gives_the_same(solve):
    def mirror(node):
        if isinstance(node, dict):
            return {key: -value if key == "X" else mirror(value) for key, value in node.items()}
        return [mirror(value) for value in node] if isinstance(node, list) else node

    left = solve(mirror(bank())).critical
    assert (left.direction, left.factor) == (-1, pytest.approx(solve(bank()).critical.factor))


def test_a_grid_warns_at_its_edge_or_moves_and_keeps_off_forbidden_lines(solve):
    parts = bank()
    parts[SETTINGS]["AnalysisType"] = "BishopBruteForce"
    fixed = solve(parts)
    assert "limit of the search" in fixed.warnings[0]
    parts[SETTINGS]["BishopBruteForce"]["GridEnhancements"] = {"ExtrapolateSearchSpace": True}
    moved = solve(parts)
    assert moved.critical.factor < fixed.critical.factor
    assert not moved.warnings
    parts[WORKS]["ForbiddenLines"] = [{"Start": {"X": 0, "Z": -1.5}, "End": {"X": 40, "Z": -1.5}}]
    lowest = [each.critical.slices.points[:, 1].min() for each in (moved, solve(parts))]
    assert lowest[0] < -1.5 < lowest[1]


def test_all_that_cannot_be_modelled_is_named_at_once(tmp_path):
    parts = bank()
    parts[WORKS] |= {"Nails": [{}], "SomethingNew": [{}]}
    parts[LOADS] |= {"Trees": [{}], "Earthquake": {"IsEnabled": True, "HorizontalFactor": 0.1}}
    parts[LOADS]["LayerLoads"] = [{"Consolidations": [{"LayerId": "clay", "Degree": 40}]}]
    parts["soils.json"]["Soils"][0] = soil("bank", "SigmaTauTable")
    done = ringdike("slope", write(tmp_path / "bank.stix", parts), "--json")
    assert (done.returncode, done.stdout) == (2, "")
    for name in ("Nails", "SomethingNew", "Trees", "Earthquake", "LayerLoads[0]", "SigmaTauTable"):
        assert name in done.stderr


@pytest.mark.parametrize(
    ("name", "part", "message"),
    [
        ("soils.json", {"Soils": []}, "gives layer bank no soil"),
        ("soils.json", [1], "must hold keys"),
        ("geometries/geometry.json", {"Id": "other"}, "GeometryId names nothing"),
        ("scenarios/scenario.json", {}, "holds no calculation"),
        (SETTINGS, {"Id": "c", "AnalysisType": "Bishop"}, "no slip or search drawn"),
        (SETTINGS, {"Id": "c", "AnalysisType": "Janbu"}, "cannot model"),
    ],
)
def test_a_broken_part_is_named(solve, name, part, message):
    with pytest.raises(InputError, match=message):
        solve(bank() | {name: part})


@pytest.mark.parametrize(
    ("name", "number"),
    [("example_1", 3), ("tutorial", 1), ("tutorial", 3), ("tutorial", 4), ("38-1_RW001", 2)],
)
def test_stress_and_strength_on_every_slice_of_d_stability(reference, name, number):
    with zipfile.ZipFile(reference / f"d-stability/{name}.stix") as archive:
        parts = Parts(archive, name)
    calculation = list_calculations(parts)[number - 1]
    slices = calculation.result["Slices"].each()
    middles = [np.mean([s["BottomLeft"].point(), s["BottomRight"].point()], axis=0) for s in slices]
    base = read_model(parts, calculation).base(*np.transpose(middles))

    def stored(key):
        return np.nan_to_num([float(each[key].value) for each in slices])

    assert base.soil == pytest.approx(stored("Weight") / stored("Width"), abs=0.02)
    assert base.pore == pytest.approx(stored("TotalPorePressure"), abs=0.02)
    assert base.bond == pytest.approx(stored("SuOutput") + stored("CohesionOutput"), abs=0.02)


@pytest.mark.parametrize(
    ("name", "number", "count", "stored", "limit"),
    [
        ("example_1", 1, 3, 1.534, 0.02),
        ("tutorial", 1, 6, 1.285, 0.02),
        ("38-1_RW001", 2, 2, 1.338, 0.03),
    ],
)
@pytest.mark.slow
def test_the_first_calculation_of_a_real_file(reference, name, number, count, stored, limit):
    solved = solve_stix(reference / f"d-stability/{name}.stix", None, None, None, False, None)
    assert solved.critical.factor == pytest.approx(stored, rel=limit)
    assert solved.more_keys["calculation"]["number"] == number
    assert len(solved.more_keys["calculations"]) == count
