"""Every command and snippet of the manual, as it is printed."""

import re
import shutil
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from ground.stix_files import bank, write
from helpers.rivers import write_steady
from helpers.two_rivers import two_rivers
from helpers.vrtool_database import write_database
from manual.reader import DOCS, Reader, blocks

from ringdike import api
from ringdike.cli.init import example_files, write_folder
from ringdike.inputs.tables.workbook import read_sheets

ROOT = DOCS.parent
NAV = yaml.safe_load((ROOT / "mkdocs.yml").read_text("utf-8"))["nav"]
GUIDES = NAV[1]["Guides"]
ELSEWHERE = {
    ("field-data.md", "A real levee: Muncie South"): "test_field_data.py",
    ("flooding.md", "Muncie"): "test_flooding.py",
    ("cluster.md", "On Slurm"): "on_slurm.py",
}
"""The parts that need files which may not be redistributed, or a Slurm, and the test of each."""


def own_blocks(page):
    """Without drawings, which only the pages that are no guides may have as text."""
    drawings = () if page in GUIDES else ("text", "mermaid")
    own = (block for block in blocks(page) if (page, block.heading) not in ELSEWHERE)
    return [block for block in own if block.kind not in drawings]


HELD_TO_THEIR_FIGURES = {"tutorial.md", "api.md", "field-data.md"}
"""By tests of their own: here, in test_api.py and in test_field_data.py."""
PAGES = sorted({p.name for p in DOCS.glob("*.md") if own_blocks(p.name)} - HELD_TO_THEIR_FIGURES)


def example(name, folder):
    write_folder(Path(folder), example_files(name))


def change(config, **keys):
    config.write_text(yaml.safe_dump(yaml.safe_load(config.read_text("utf-8")) | keys))


def append(file, rows):
    with Path(file).open("a", encoding="utf-8") as table:
        table.write(rows)


def on_gauges(folder, files):
    """An assessment with a section at each gauge."""
    config = two_rivers(Path(folder))
    change(config, gauges={name: {"file": file} for name, file in files.items()})
    rows = (f"{n},{n},50,0,100,15.5,10,plain,{n}\n" for n in files)
    head = "section,dike,chainage_m,from_m,to_m,crest_m,land_level_m,profile,gauge\n"
    Path(folder, "sections.csv").write_text(head + "".join(rows))
    for name in ("fragility.csv", "consequences.csv"):
        Path(folder, name).unlink()


def hydra():
    on_gauges("hydra", {"km 897": "north.csv", "km 899": "south.csv"})
    for place in ("km897", "km899"):
        Path("hydra", place).mkdir()
        Path("hydra", place, "hfreq.txt").write_text(
            "   3\n 12.0 0.5\n 13.0 1.0E-02\n 14.0 1.0E-04\n"
        )


def hec_ras():
    cuts = [[(x, -50), (x, 200)] for x in (100, 500)]
    levels = np.array([[12.0, 11.9], [13.0, 12.8]])
    write_steady(Path("plan.p01.hdf"), cuts, [(0, 0), (600, 0)], [200, 500], levels)


def usgs_peaks():
    flows = np.random.default_rng(1).lognormal(9, 0.4, 40)
    rows = (f"USGS\t09999990\t{1981 + i}-03-14\t{flow:.0f}\n" for i, flow in enumerate(flows))
    head = "# Invented\nagency_cd\tsite_no\tpeak_dt\tpeak_va\n5s\t15s\t10d\t8s\n"
    Path("peaks.rdb").write_text(head + "".join(rows))


def loggers():
    days, river = pd.date_range("2019-01-01", periods=90), 2.5 * np.sin(np.arange(90) / 9) ** 2
    for name, share in (("river_logger", 1.0), ("pb1", 0.7)):
        series = pd.DataFrame({"date": days, "level_m": (10.2 + share * (river + 0.5)).round(2)})
        series.to_csv(f"my-dike/{name}.csv", index=False)


GIVEN = {
    "my-dike": lambda: example("starter", "my-dike"),
    "my-ring": lambda: Reader().follow(block for block in blocks("inputs.md") if block.file),
    "my-polder": lambda: example("polder", "my-polder"),
    "field/": lambda: example("field-data", "field"),
    "peaks.rdb": usgs_peaks,
    "rating.rdb": lambda: shutil.copy(ROOT / "tests/data/gauges/rating.rdb", "."),
    "two-rivers": lambda: two_rivers(Path("two-rivers")),
    "estuary": lambda: on_gauges(
        "estuary",
        dict.fromkeys(("Bridge", "Ferry", "Weir"), "north.csv") | {"Harbour": "south.csv"},
    ),
    "hydra/": hydra,
    "plan.p01.hdf": hec_ras,
    "section.stix": lambda: write(Path("section.stix"), bank()),
    "trajectory.db": lambda: write_database(Path("trajectory.db")),
    "pb1.csv": loggers,
    "burrow_length_m": lambda: append("my-dike/parameters.csv", "burrow_length_m,6 ± 4,\n"),
}
"""What a reader already has, by the word with which a page refers to it."""
MAKES_ITS_OWN = ("inputs.md", "flooding.md")


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory):
    with chdir(folder := tmp_path_factory.mktemp("tutorial")):
        Reader().follow(blocks("tutorial.md"))
    return folder


@pytest.fixture
def desk(page, request, tmp_path, monkeypatch):
    """The folder in which the page begins."""
    monkeypatch.chdir(tmp_path)
    words = "".join(f"{block.file} {block.text}" for block in own_blocks(page))
    if page in MAKES_ITS_OWN:
        return tmp_path
    if "my-results" in words:
        shutil.copytree(request.getfixturevalue("tutorial"), tmp_path, dirs_exist_ok=True)
    for word, make in GIVEN.items():
        if word in words and not Path(word).exists():
            make()
    return tmp_path


def test_three_spreadsheets_become_a_report(tutorial):
    books = list(tutorial.glob("my-dike/*.xlsx"))
    held = {
        "| " + " | ".join(row) + " |" for b in books for s in read_sheets(b).values() for row in s
    }
    assert len(books) == 3
    assert set(re.findall(r"(?m)^\| .*", (DOCS / "tutorial.md").read_text("utf-8"))) <= held

    results = tutorial / "my-results"
    mechanisms = pd.read_csv(results / "tables/mechanisms.csv", dtype={"section": str})
    assert set(mechanisms.section) == {"001", "002", "003"}
    assert list(mechanisms.status) == ["assessed"] * 12
    assert "derived from laboratory tests" in (results / "report.html").read_text("utf-8")


def test_the_readme_has_the_commands_of_the_tutorial():
    shown = re.findall(r"(?m)^ringdike \w+ my-.*\n", (ROOT / "README.md").read_text("utf-8"))
    assert "".join(shown) == "".join(block.text for block in blocks("tutorial.md"))


@pytest.mark.parametrize("page", PAGES)
def test_a_page_can_be_followed(page, desk):
    Reader().follow(own_blocks(page))
    assert any(desk.iterdir())
    if any("ringdike run" in block.text for block in own_blocks(page)):
        assert any(desk.glob("*/manifest.json"))


@pytest.mark.parametrize(("page", "heading"), ELSEWHERE)
def test_the_parts_that_are_left_out_have_another_test(page, heading):
    assert any(block.heading == heading for block in blocks(page))
    assert f"docs/{page}" in (Path(__file__).parent / ELSEWHERE[page, heading]).read_text("utf-8")


def test_the_ring_of_the_guide_gets_no_warning(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    GIVEN["my-ring"]()
    assert not api.load("my-ring/config.yaml").warnings


def test_the_auditors_sum_is_that_of_the_table(tutorial, monkeypatch, capsys):
    monkeypatch.chdir(tutorial)
    Reader().follow(block for block in blocks("rerun.md") if block.kind == "python")
    sums = [float(line.split()[2]) for line in capsys.readouterr().out.splitlines()]
    table = api.open_results("my-results").table("mechanisms").sort_values(["section", "mechanism"])
    assert sums == pytest.approx(list(table.annual_probability), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Type this.\n\n```yaml\nseed: 2\n```\n", "names no file"),
        ("```\nringdike check\n```\n", "names no file"),
        ("Save `lost.csv`:\n\n```csv\na,b\n```\n", "No command reads"),
        ("```sh\nringdike check absent.yaml\n```\n", "absent.yaml"),
    ],
)
def test_a_block_that_does_not_work_is_noticed(tmp_path, monkeypatch, text, said):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "page.md").write_text(text)
    with pytest.raises(AssertionError, match=said):
        Reader().follow(blocks(tmp_path / "page.md"))
