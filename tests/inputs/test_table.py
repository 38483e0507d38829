import pytest

from ringdike.errors import Findings
from ringdike.inputs.schemas import SOILS
from ringdike.inputs.tables.cells import Uncertain
from ringdike.inputs.tables.table import read_table

TEXT = "soil,unit_weight_kn_m3,cohesion_kpa\n007,17.5,12 ± 3\n1E5,19,\n#2,18,\n"
SAVED = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": TEXT.encode("utf-16-be"),
    "gb18030": TEXT.encode("gb18030"),
    "latin-1": TEXT.encode("latin-1"),
    "decimal commas": TEXT.replace(",", ";").replace(".", ",").encode(),
    "windows": TEXT.replace("\n", ",\r\n").encode(),
    "title": f"Soil, as tested\n\n{TEXT},,\n# the end\n".encode(),
    "header": TEXT.replace("soil,unit_weight_kn_m3", " Soil ,Unit weight (kN/m³)").encode(),
}


def read(tmp_path, data):
    path, findings = tmp_path / "soils.csv", Findings()
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_table(path, SOILS, findings).rows, findings


@pytest.mark.parametrize("form", SAVED)
def test_every_saved_form_gives_the_same_values(tmp_path, form):
    rows, findings = read(tmp_path, SAVED[form])
    assert findings.errors == []
    assert [list(row.values.values()) for row in rows] == [
        ["007", Uncertain((17.5,)), Uncertain((12,), 3)],
        ["1E5", Uncertain((19,)), None],
        ["#2", Uncertain((18,)), None],
    ]


@pytest.mark.parametrize(
    ("name", "encoding"), [("粉质黏土", "gb18030"), ("Lößlehm", "cp1252"), ("grès", "cp1252")]
)
def test_a_guessed_encoding_is_right_and_reported(tmp_path, name, encoding):
    rows, findings = read(tmp_path, f"soil,cohesion_kpa\n{name},5\n".encode(encoding))
    assert rows[0]["soil"] == name
    assert encoding in findings.warnings[0].message


@pytest.mark.parametrize(
    ("data", "row", "words"),
    [
        ("Title\n\nsoil,cohesion_kpa\n\nclay,soft\n", 5, "'soft' is not a value"),
        ("soil,unit_weight_kn_m3\nclay,1.8\n", 2, "outside the range 8 to 28"),
        ("soil,cohesion_kpa\nclay,12,5\n", 2, "3 cells"),
        ("soil,cohesion_kpa,friction_angle_deg\nsand,0,30\nclay,12,5,\n", 3, "4 cells"),
        ("soil;cohesion_kpa;d70_mm\nclay;1.000;0.2\n", 2, "could mean 1 or 1000"),
        ('soil,cohesion_kpa\n"clay,12\nsand,0\n', 2, "quotation mark"),
        ("soil,cohesion_bar\nclay,0.1\n", 1, "Did you mean 'cohesion_kpa'?"),
        ("soil,d70_mm,d70_mm\nsand,1,2\n", 1, "twice"),
        ("soil,cohesion_kpa\nLöß,1 ± 1\n".encode() + b"\xff,1\n", 3, "damaged"),
        (b"PK\x03\x04", None, "cannot be unpacked"),
        ("", None, "empty"),
    ],
)
def test_a_fault_is_named_and_placed(tmp_path, data, row, words):
    [error] = read(tmp_path, data)[1].errors
    assert error.row == row
    assert words in str(error)


def test_d50_is_not_taken_for_a_misspelt_d70(tmp_path):
    findings = read(tmp_path, "soil,d50_mm\nsand,0.2\n")[1]
    assert (findings.errors, findings.warnings[0].column) == ([], "d50_mm")
