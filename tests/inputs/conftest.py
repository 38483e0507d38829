import shutil
from pathlib import Path

import pytest

from ringdike.errors import InputError
from ringdike.inputs.assessment import load


class Case:
    """A copy of an assessment that a test may edit."""

    def __init__(self, folder):
        self.folder = folder
        self.config = folder / "config.yaml"

    def replace(self, file, old, new):
        text = (self.folder / file).read_text(encoding="utf-8")
        assert old in text
        self.write(file, text.replace(old, new))

    def append(self, file, line):
        self.write(file, (self.folder / file).read_text(encoding="utf-8") + line + "\n")

    def write(self, file, text):
        (self.folder / file).write_text(text, encoding="utf-8")

    def read(self):
        return load(self.config)

    def problems(self):
        with pytest.raises(InputError) as caught:
            self.read()
        return caught.value.problems


@pytest.fixture
def case(tmp_path):
    return Case(shutil.copytree(Path(__file__).parents[1] / "data/tiny", tmp_path / "tiny"))


@pytest.fixture
def systems(tmp_path):
    return Case(shutil.copytree(Path(__file__).parents[1] / "data/systems", tmp_path / "systems"))
