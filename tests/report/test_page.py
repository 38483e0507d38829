import json
import re

import pytest
from helpers.pages import Page
from helpers.stored import cells, put, recombine

from ringdike.report.page import render
from ringdike.results.folder import Folder
from ringdike.results.summary import one_in
from ringdike.support.files import file_key, read_json, write_json


@pytest.fixture(scope="module")
def html(tiny_results):
    return (tiny_results / "report.html").read_text(encoding="utf-8")


def rename(folder, names):
    """Other names for sections, dikes, soils and mechanisms in all that is stored."""
    for path in list((folder / "work").rglob("*.json*")):
        text, (key, _, suffix) = json.dumps(read_json(path)), path.name.partition(".")
        for old, new in names.items():
            text = re.sub(f'"{old}(?=[".])', lambda _, new=new: json.dumps(new)[:-1], text)
        path.unlink()
        key = next((file_key(new) for old, new in names.items() if file_key(old) == key), key)
        write_json(path.with_name(f"{key}.{suffix}"), json.loads(text))
    put(folder, inputs=cells(folder / "tables/inputs.csv").replace({"section": names}))


def test_the_page_states_the_result(html, tiny_results):
    results, page = Folder(tiny_results), Page(html)
    ring, sections = results.table("ring").iloc[0], results.table("sections")
    assert f"ring fails is about {one_in(ring.annual_probability)} a year." in page.text
    assert f"Reliability index β{ring.beta:.2f}" in page.text
    assert f"Lower bound{one_in(ring.lower_bound)}" in page.text
    assert f"Upper bound{one_in(ring.upper_bound)}" in page.text
    assert f"The weakest section is {sections.section[sections.beta.idxmin()]} " in page.text
    assert "In 2013 the ring held a level of 13.90 m" in page.text
    assert "the dikes are drawn straight" in page.text
    assert page.text.count("slip surface for a flood of") == 6
    assert not re.search(r"\b(nan|None|inf)\b", page.text.partition("Dike safety")[2])


def test_the_page_refers_to_nothing_outside_itself(html):
    page = Page(html)
    targets = [*page.values("href", "xlink:href", "src"), *re.findall(r"url\((.*?)\)", html)]
    places = [*page.values("id"), *(f"section/{name}" for name in page.values("data-about"))]
    assert set(targets) <= {"data:,", *(f"#{name}" for name in places)}
    assert "http:" not in html and "https:" not in html


def test_the_same_results_give_the_same_page(html, folder):
    assert render(Folder(folder)) == html


def test_users_text_stays_text(folder, settings, align):
    dike = r"<script>$x^2\oops$ 安庆"
    align("LINESTRING (0 0, 2000 0)")
    names = {"A": "007", "B": "NA", "C": "1E5", "river": dike, "clay": "_<b>黏土"}
    rename(folder, names | {"overtopping": "animal_burrows"})
    settings["mechanisms"]["animal_burrows"] = settings["mechanisms"].pop("overtopping")
    recombine(folder, settings)
    page = Page(render(Folder(folder)))
    assert page.tags.count("script") == 2
    assert dike in page.drawn
    assert "Schematic alignment: not the true position" in page.drawn
    for text in ("Section 007", "Section NA", "Section 1E5", "_<b>黏土", "animal burrows"):
        assert text in page.text


def test_a_breach_probability_is_disclosed(folder):
    table = Folder(folder).table("mechanisms")
    table["breach_probability"] = [0.25 if name == "piping" else 1 for name in table.mechanism]
    put(folder, mechanisms=table)
    page = Page(render(Folder(folder)))
    assert page.text.count("is assumed to flood the ring") == 1
    assert "by piping is assumed to flood the ring with a probability of 25%" in page.text


def test_what_was_not_assessed_is_prominent(folder, settings, align):
    align("LINESTRING (0 0, 2000 0)")
    missing = {
        "status": "not assessed",
        "curve": None,
        "branches": [],
        "notes": ["no soil is given"],
    }
    for path in (folder / "work/fragility").iterdir():
        stored = read_json(path)
        kept = {"overtopping": stored["mechanisms"]["overtopping"], "piping": missing}
        if stored["section"] == "B":
            kept["overtopping"] = missing
        write_json(path, stored | {"mechanisms": kept})
    settings["hindcast"] = None
    settings["mechanisms"] = {name: settings["mechanisms"][name] for name in kept}
    recombine(folder, settings)
    page = Page(render(Folder(folder)))
    assert "counting only what was assessed. This assessment is incomplete. 4 pairs" in page.text
    assert "no soil is givenpipingA, B, C" in page.text
    assert "not or partly assessed" in page.text
    assert re.search(r"Section B dike river, [^A-Z]* No mechanism gives a result", page.text)
    assert "hindcast" not in page.values("id")


def test_sections_at_the_gauges_own_level(folder):
    put(folder, sections=Folder(folder).table("sections").assign(level_offset_m=0))
    assert render(Folder(folder)).count('"offset": 0.0') == 3
