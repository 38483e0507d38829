from helpers.commands import ringdike

from ringdike.config.file import load_config
from ringdike.inputs.assessment import read_model
from ringdike.support.bundle import bundle_root


def test_the_copy_is_the_example_and_stands_alone(tmp_path):
    folder = tmp_path / "new/ring"
    assert ringdike("init", folder, "--example", "anqing").returncode == 0
    copy = load_config(folder / "config.yaml")
    assert {path.parent for path in copy.table_files()} == {folder}
    assert "# lane | bligh" in (folder / "config.yaml").read_text(encoding="utf-8")
    original = load_config(bundle_root() / "config/config.yaml")
    assert read_model(copy).sections == read_model(original).sections


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "soils.csv").write_text("mine")
    finished = ringdike("init", tmp_path, "--example", "anqing")
    assert finished.returncode == 2
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("soils.csv", "mine")]


def test_an_unknown_example(tmp_path):
    finished = ringdike("init", tmp_path, "--example", "anqin")
    assert finished.returncode == 2
    assert "Did you mean 'anqing'?" in finished.stderr
