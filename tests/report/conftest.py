import json
import shutil

import pytest
import yaml

from ringdike.results.folder import CONFIG


@pytest.fixture
def folder(tiny_results, tmp_path):
    for part in ("tables", "work", "inputs"):
        shutil.copytree(tiny_results / part, tmp_path / part)
    return tmp_path


@pytest.fixture
def settings(folder):
    return yaml.safe_load((folder / CONFIG).read_bytes())


@pytest.fixture
def align(folder):
    """Give the tiny dike, whose sections run from 0 to 2000 m, a line."""

    def give(geometry, crs="EPSG:28992", to_m=2000, dike="river"):
        path = folder / "work/assessment.json"
        line = {"dike": dike, "from_m": 0, "to_m": to_m, "geometry": geometry}
        alignment = {"schematic": True, "crs": crs, "lines": [line]}
        path.write_text(json.dumps(json.loads(path.read_text()) | {"alignment": alignment}))

    return give
