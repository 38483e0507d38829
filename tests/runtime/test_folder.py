"""Taking a results folder, and replacing what it holds."""

import errno
import json
import os
from contextlib import suppress
from pathlib import Path

import pytest

from ringdike.errors import InputError
from ringdike.runtime.folder import built_files, open_results, publish, refuse_overlap, take_stock
from ringdike.runtime.logs import disk_errors
from ringdike.support.files import BUILD, FORMAT, UNFINISHED, checksum, replacing, write_json

OLD = {"tables/ring.csv": "1", "tables/plans.csv": "1", "report.html": "1"}
NEW = {"tables/ring.csv": "2", "rings/a/report.html": "2", "report.html": "2"}


def build(results, files):
    open_results(results)
    take_stock(results)
    for name in built_files(results / BUILD):
        (results / BUILD / name).unlink()
    for name, text in files.items():
        with replacing(results / BUILD / name) as scratch:
            scratch.write_text(text)
    sums = {name: checksum(results / BUILD / name) for name in files}
    write_json(results / BUILD / "manifest.json", {"sha256": sums})


def held(results):
    return {n: (results / n).read_text() for n in built_files(results) - {"manifest.json"}}


class Killed(BaseException):
    pass


def test_wherever_publishing_stops_the_results_are_old_new_or_marked(tmp_path, monkeypatch):
    def stopping(original):
        def step(*arguments, **options):
            left[0] -= 1
            if left[0] < 0:
                raise Killed
            return original(*arguments, **options)

        return step

    seen = []
    for steps in range(40):
        results, left = tmp_path / str(steps), [steps]
        build(results, OLD)
        publish(results)
        build(results, NEW)
        with monkeypatch.context() as patch:
            for name in ("replace", "unlink"):
                patch.setattr(Path, name, stopping(getattr(Path, name)))
            with suppress(Killed):
                publish(results)
        seen.append(
            "marked" if (results / UNFINISHED).exists() else [OLD, NEW].index(held(results))
        )
        build(results, NEW)
        publish(results)
        assert held(results) == NEW
        assert not [*results.rglob(".partial-*"), *results.glob(UNFINISHED)]
    assert list(dict.fromkeys(seen)) == [0, "marked", 1]


@pytest.mark.parametrize("room", [True, False])
def test_without_hard_links_files_are_copied_or_else_left(tmp_path, monkeypatch, room):
    def refuse(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    build(tmp_path, OLD)
    publish(tmp_path)
    build(tmp_path, NEW)
    monkeypatch.setattr(os, "link", refuse)
    if room:
        publish(tmp_path)
    else:
        monkeypatch.setattr("shutil.copyfile", refuse)
        with pytest.raises(InputError, match="No space left"), disk_errors(tmp_path):
            publish(tmp_path)
    assert held(tmp_path) == (NEW if room else OLD)


def test_a_file_that_no_run_wrote_is_not_overwritten(tmp_path):
    build(tmp_path, NEW)
    publish(tmp_path)
    (tmp_path / "tables/plans.csv").write_text("mine")
    build(tmp_path, OLD)
    with pytest.raises(InputError, match="no run wrote this file"):
        publish(tmp_path)
    assert held(tmp_path) == NEW | {"tables/plans.csv": "mine"}


def test_another_workflows_folder_is_refused(tmp_path):
    for name in (".snakemake", "work", "tables"):
        (tmp_path / name).mkdir()
    with pytest.raises(InputError, match="would overwrite"):
        open_results(tmp_path)


def test_results_of_a_later_format_are_refused(tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "work/software.json").write_text(
        json.dumps({"format": FORMAT + 1, "ringdike": "9"})
    )
    with pytest.raises(InputError, match="later ringdike"):
        open_results(tmp_path)


@pytest.mark.parametrize("name", ["tables/sections.csv", "map.geojson", "tables.xlsx"])
def test_an_input_is_never_in_the_way(tmp_path, name):
    refuse_overlap([tmp_path / "sections.csv"], tmp_path)
    with pytest.raises(InputError, match="it is an input"):
        refuse_overlap([tmp_path / name], tmp_path)
