"""`ringdike import vrtool`, on a database written here and on real ones."""

import math
import sqlite3

import pandas as pd
import pytest
from helpers.commands import ringdike
from helpers.vrtool_database import write_database
from scipy.special import ndtr, ndtri

from ringdike.errors import InputError
from ringdike.inputs.assessment import load
from ringdike.inputs.formats.vrtool.folder import Folder


@pytest.fixture
def database(tmp_path):
    return write_database(tmp_path / "dike #1.db")


def assess(source, folder, *options):
    imported = ringdike("import", "vrtool", source, folder / "a", *options)
    assert imported.returncode == 0, imported.stderr
    finished = ringdike("run", folder / "a/config.yaml", "--out", folder / "r")
    assert finished.returncode == 0, finished.stderr
    table = pd.read_csv(folder / "r/tables/dutch_rules.csv", dtype={"section": str})
    return table.set_index(["section", "mechanism"]), imported.stdout


def erosion_beta(cover, level, exit_level):
    """Sellmeijer 2011 and its calibration, written out."""
    ratio, pores = 30 / 130, (1.33e-6 * 6e-4 / 9.81 * 130) ** (1 / 3)
    head = 130 * 0.25 * 16.5 / 9.81 * math.tan(math.radians(37)) * 2.08e-4 / pores
    head *= (2.5 / 2.08) ** 0.4 * 0.91 * ratio ** (0.28 / (ratio**2.8 - 1) + 0.04)
    factor = head / (level - exit_level - 0.3 * cover)
    return (math.log(factor / 1.04) - 0.43 * ndtri(1e-4)) / 0.37


@pytest.mark.slow
def test_a_database_goes_to_a_report_in_a_later_year(database, tmp_path):
    table, printed = assess(database, tmp_path, "--year", 2050)
    level = 4.25 - ndtri(1e-4)
    piping = sum(p * ndtr(-erosion_beta(d, level, 1.9)) for p, d in ((0.25, 1), (0.75, 4)))
    assert table.cross_section_beta["007"].to_dict() == pytest.approx(
        {"overtopping": 7.875 - 4.75, "piping": -ndtri(piping), "inner_slope": 0.59 / 0.15},
        abs=0.01,
    )
    assert table.length_factor["007", "piping"] == pytest.approx(1 + 0.9 * 600 / 300)
    assert "1E5 is not in the analysis" in printed
    assert "revetment cannot be imported" in printed
    assert "Dutch rules" in (tmp_path / "r/report.html").read_text("utf-8")
    assert ringdike("import", "vrtool", database, tmp_path / "a").returncode == 2


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        ("DROP TABLE ProfilePoint", "no table ProfilePoint"),
        ("UPDATE SectionData SET crest_height = 'high'", "row 1, column crest_height"),
        ("DELETE FROM Mechanism", "does not exist"),
        ("DELETE FROM WaterlevelData", "water level statistics"),
    ],
)
def test_a_damaged_database_is_refused(database, damage, words):
    with sqlite3.connect(database) as opened:
        opened.execute(damage)
    with pytest.raises(InputError, match=words):
        Folder(database, None)


def test_another_kind_of_file_is_refused(tmp_path):
    (tmp_path / "a.db").write_text("section,crest_m\n" * 20)
    finished = ringdike("import", "vrtool", tmp_path / "a.db", tmp_path / "a")
    assert (finished.returncode, "as a database" in finished.stderr) == (2, True)
    assert not (tmp_path / "a").exists()


@pytest.mark.slow
def test_the_six_indices_of_vrtool(reference, tmp_path):
    table, _ = assess(reference / "dutch/38-1_two_sections_with_results.db", tmp_path)
    theirs = [4.423, 4.789, 2.613, 4.109, 4.143, 2.996]
    assert table.cross_section_beta.tolist() == pytest.approx(theirs, abs=0.03)


def test_all_sixty_sections_are_imported(reference, tmp_path):
    ringdike("import", "vrtool", reference / "dutch/38-1_all_sections.db", tmp_path)
    sections = load(tmp_path / "config.yaml").sections
    assert (len(sections), sum(len(s.scenarios) or 1 for s in sections)) == (60, 118)
    assert all(set(s.curves) == {"overtopping", "inner_slope"} for s in sections)
