import shutil

from helpers.commands import TINY, ringdike


def test_a_sound_assessment():
    finished = ringdike("check", TINY / "config.yaml")
    assert finished.returncode == 0
    assert "3 sections on 1 dike, 2.0 km. No errors" in finished.stdout


def test_problems_of_every_kind_of_file_come_at_once(tmp_path):
    folder = shutil.copytree(TINY, tmp_path / "case")
    edits = {
        "config.yaml": (b"seed", b"sed"),
        "gauge.csv": (b"1986", b"1985"),
        "sections.csv": (b"15.4", b"high"),
    }
    for name, edit in edits.items():
        (folder / name).write_bytes((folder / name).read_bytes().replace(*edit))
    (folder / "alignment.geojson").write_text("{")
    finished = ringdike("check", folder / "config.yaml")
    assert finished.returncode == 2
    assert [line.split(": ")[1] for line in finished.stderr.splitlines()[:-1]] == [
        "config.yaml, row 4",
        "alignment.geojson, row 1",
        "gauge.csv, row 3, column year",
        "sections.csv, row 3, column crest_m",
    ]


def test_a_missing_configuration(tmp_path):
    finished = ringdike("check", tmp_path / "nothing.yaml")
    assert finished.returncode == 2
    assert "nothing.yaml: the file does not exist" in finished.stderr
    assert "Traceback" not in finished.stderr
