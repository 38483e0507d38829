import os
import time
from pathlib import Path

import pytest
from helpers.commands import TINY, assessed


def pytest_collection_modifyitems(items):
    for item in items:
        runs = {"tiny_results", "systems_results", "results"} & set(item.fixturenames)
        if runs or item.path.parent.name == "workflow":
            item.add_marker("workflow")


@pytest.fixture
def reference():
    """The folder of real public files that may not be redistributed."""
    folder = os.environ.get("RINGDIKE_REFERENCE_DATA")
    if not folder:
        pytest.skip("RINGDIKE_REFERENCE_DATA is not set")
    return Path(folder)


@pytest.fixture(scope="session")
def tiny_results(tmp_path_factory):
    """The tiny case, run once through the whole graph. Copy it before changing it."""
    return _run_once(TINY, tmp_path_factory)


@pytest.fixture(scope="session")
def systems_results(tmp_path_factory):
    """Two rings with scenarios, wind and trees, run likewise."""
    return _run_once(TINY.parent / "systems", tmp_path_factory)


def _run_once(case, tmp_path_factory):
    """For all of pytest's workers: the first to make the folder runs, and the others wait."""
    root = tmp_path_factory.getbasetemp()
    out = (root.parent if "PYTEST_XDIST_WORKER" in os.environ else root) / case.name
    ended = out.with_suffix(".ended")
    try:
        out.mkdir()
    except FileExistsError:
        deadline = time.monotonic() + 900
        while not ended.exists() and time.monotonic() < deadline:
            time.sleep(0.2)
        assert (out / "manifest.json").exists(), "Another worker's run has failed"
        return out
    try:
        return assessed(case / "config.yaml", out)
    finally:
        ended.touch()


@pytest.fixture(scope="module")
def chromium():
    from helpers.browser import chromium

    with chromium() as driver:
        yield driver


@pytest.fixture
def reader(chromium):
    from helpers.browser import Reader

    yield (reader := Reader(chromium))
    reader.check_quiet()
