import json
import shutil

import pytest
from commands import TINY

from ringdike.config.file import load_config


@pytest.fixture
def folder(tiny_results, tmp_path):
    for part in ("tables", "work"):
        shutil.copytree(tiny_results / part, tmp_path / part)
    return tmp_path


@pytest.fixture
def settings():
    return load_config(TINY / "config.yaml").model_dump(mode="json", exclude={"inputs"})


@pytest.fixture
def align(folder):
    """Give the tiny dike, whose sections run from 0 to 2000 m, a line."""

    def give(geometry, crs="EPSG:28992", to_m=2000, dike="river"):
        path = folder / "work/assessment.json"
        line = {"dike": dike, "from_m": 0, "to_m": to_m, "geometry": geometry}
        alignment = {"schematic": True, "crs": crs, "lines": [line]}
        path.write_text(json.dumps(json.loads(path.read_text()) | {"alignment": alignment}))

    return give
