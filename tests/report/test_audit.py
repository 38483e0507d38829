"""What an auditor looks for: assumptions, what was typed, sources and warnings."""

import re
import shutil
from pathlib import Path

import pandas as pd
from helpers.commands import TINY
from helpers.pages import Page
from helpers.stored import opened, put, recombine

import ringdike
from ringdike import api
from ringdike.report.assumptions import assumptions
from ringdike.report.cautions import REMEDIES, cautions
from ringdike.report.page import render
from ringdike.results import findings
from ringdike.results.folder import Folder
from ringdike.results.wording import variable
from ringdike.support.files import read_json, write_json


def test_every_assumed_input_is_listed_and_the_influential_come_first(systems_results):
    results = Folder(systems_results)
    ring = findings.rings(results)[0]
    found, inputs = assumptions(results, ring), results.table("inputs", status="assumed")
    inputs = inputs[inputs.section.isin(ring.sections.section)]
    listed = {(own.what, section) for own in found for section in own.sections}
    assert set(zip(map(variable, inputs.quantity), inputs.section, strict=True)) <= listed
    assert "probability of a breach after piping" in [own.what for own in found]
    whole = [own.influence for own in found if re.search(r"up to [\d.]+$", own.influence)]
    swings = [float(own.split()[-1]) for own in whole]
    assert len(swings) > 3 and swings == sorted(swings, reverse=True)


def test_an_input_that_the_tornado_lacks_is_not_called_harmless(tiny_results):
    results = Folder(tiny_results)
    assert "drawdown_m" not in set(results.table("tornado").variable)
    (own,) = (a for a in assumptions(results, findings.rings(results)[0]) if a.what == "drawdown")
    assert own.influence.startswith("not known;")


def test_a_range_stands_beside_what_was_made_of_it(tmp_path, folder):
    case = shutil.copytree(TINY, tmp_path / "case")
    soils = pd.read_csv(case / "soils.csv", dtype=str)
    soils.loc[soils.soil == "clay", "cohesion_kpa"] = "6~30"
    soils.to_csv(case / "soils.csv", index=False)
    assessment = api.load(case)
    put(folder, inputs=assessment.model.tables["inputs"])
    assert re.search(r"cohesion of clay6~30\w+15\.1 ± 7\.9 kPa", Page(render(Folder(folder))).text)
    edited = assessment.with_inputs("A", crest_m="15.90").model.tables["inputs"]
    assert edited.set_index(["section", "quantity"]).typed["A", "crest_m"] == "15.90"


def test_a_standard_and_a_section_say_that_they_are_assumed(folder, settings):
    path = folder / "work/assessment.json"
    write_json(path, read_json(path) | {"assumed": ["A", "B", "C"]})
    settings["standard"] = {"probability": 1e-4}
    settings["mechanisms"]["piping"] |= {"breach_probability": 0.5, "breach_source": "A panel"}
    text = Page(render(recombine(folder, settings))).text
    assert "1 in 10,000. That standard is assumed" in text
    assert text.count("which is wholly assumed") == 3
    assert "breach probability after piping: A panel" in text
    assert "The file of gauge Bridge is gauge.csv" in text
    settings["standard"] |= {"status": "adopted", "source": "Water Act"}
    text = Page(render(opened(folder, settings))).text
    assert "1 in 10,000 (Water Act)" in text and "standard is assumed" not in text


def test_a_page_has_words_for_names_and_is_of_its_own_ring(systems_results):
    page = Page((systems_results / "report.html").read_text("utf-8"))
    assert "Anqing" not in page.text
    quantities = set(Folder(systems_results).table("inputs").quantity)
    assert [own for own in quantities if "." in own and own in page.text] == []
    assert variable("cover.thickness_2") == "thickness of the second stratum of cover"
    assert variable("wall_weight_kn_m") == "wall weight"


def test_warnings_are_grouped_and_say_what_to_do(folder):
    rows = [
        ("", "", "soils.csv, row 3, column x: it is 4. Check it."),
        ("", "", "soils.csv, row 9, column x: it is 5.5. Check it."),
        ("A", "piping", "β did not converge at 12.00, 13.50 m; see the column beta_error"),
        ("B", "inner_slope", "β did not converge at 14.00 m; see the column beta_error"),
        ("B", "piping", "the line of wells gets no credit without well_efficiency"),
        ("C", "piping", "the end is open; if the aquifer ends there, give hinterland_end"),
    ]
    put(folder, warnings=pd.DataFrame(rows, columns=["section", "mechanism", "warning"]))
    found = {own.remedy: sorted(own.sections) for own in cautions(Folder(folder))}
    assert found == {
        "Check it.": [],
        REMEDIES["did not converge"]: ["A", "B"],
        "Give well_efficiency, so that the work counts.": ["B"],
        "If the aquifer ends there, give hinterland_end.": ["C"],
    }


def test_each_remedy_has_a_warning_with_its_words():
    files = Path(ringdike.__file__).parent.rglob("*.py")
    source = "".join(path.read_text("utf-8") for path in files if path.name != "cautions.py")
    assert [words for words in REMEDIES if words not in source] == []
