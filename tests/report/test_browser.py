"""The page in Chromium, along the paths of a board member, an engineer and a duty officer."""

import base64
import io
import json
import shutil

import pytest
from helpers.commands import ringdike
from helpers.stored import put
from pypdf import PdfReader
from scipy.special import ndtr
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.select import Select

from ringdike.plots.plan import probability_class
from ringdike.report.page import write_report
from ringdike.results import wording
from ringdike.results.folder import Folder
from ringdike.support.files import read_json, write_json


@pytest.fixture(scope="module")
def page(tiny_results, tmp_path_factory):
    """The tiny ring on a line that runs east. The views of two of its sections are packed."""
    folder = tmp_path_factory.mktemp("page")
    for part in ("tables", "work", "inputs"):
        shutil.copytree(tiny_results / part, folder / part)
    line = {"dike": "river", "from_m": 0, "to_m": 2000, "geometry": "LINESTRING (0 0, 2000 0)"}
    drawn = {"alignment": {"schematic": True, "crs": "EPSG:28992", "lines": [line]}}
    write_json(folder / "work/assessment.json", read_json(folder / "work/assessment.json") | drawn)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ringdike.results.findings.WEAKEST", 1)
        write_report(Folder(folder), folder / "report.html")
    return folder / "report.html"


def forecast(results, *arguments):
    return json.loads(ringdike("forecast", results, *arguments, "--json").stdout)["rings"]


def test_the_first_screen_has_the_six_answers_and_the_map(reader, page):
    reader.open(page, width=1366, height=768)
    assert reader.texts(".answers dt") == [
        *("How likely", "Against what standard", "Where", "Why"),
        *("How far to trust it", "What to do first"),
    ]
    for part in (".answers", ".sheet"):
        assert (
            reader.run("return arguments[0].getBoundingClientRect().bottom", reader.one(part)) < 768
        )


def test_the_map_moves_zooms_and_keeps_its_scale(reader, page):
    sheet = reader.open(page).one(".sheet")

    def seen():
        """The west end and the length of the dike in pixels, and the metres in one."""
        box = reader.run("return document.querySelector('.dikes').getBoundingClientRect()")
        count, unit = reader.one(".scale span").text.split()
        metres = float(count) * {"m": 1, "km": 1000}[unit] / reader.one(".scale span").rect["width"]
        assert box["width"] * metres == pytest.approx(2000, rel=0.02)
        return box["left"], box["width"]

    left, width = seen()
    ActionChains(reader.driver).drag_and_drop_by_offset(sheet, 60, 20).perform()
    assert seen() == pytest.approx((left + 60, width), abs=1.5)
    assert not reader.all("article")
    reader.one("[aria-label='Zoom in']").click()
    assert seen()[1] == pytest.approx(2 * width, rel=0.01)
    ActionChains(reader.driver).scroll_from_origin(
        ScrollOrigin.from_element(sheet), 0, -50
    ).perform()
    reader.wait(lambda: seen()[1] > 2.5 * width)
    sheet.send_keys("0", Keys.ARROW_RIGHT)
    assert seen() == pytest.approx((left - 40, width), abs=1.5)


def test_the_map_colours_by_result_mechanism_and_level(reader, page):
    sections = Folder(page.parent).table("sections").set_index("section")
    expected = {n: probability_class(p).colour for n, p in sections.annual_probability.items()}
    assert reader.open(page).colours() == expected
    Select(reader.one("[name=colour]")).select_by_value("mechanism")
    assert set(reader.texts(".atlas .legend li")) == {
        *map(wording.label, sections.governing_mechanism)
    }
    Select(reader.one("[name=colour]")).select_by_value("forecast")
    for level, colour in (("17", "#1d1147"), ("9", "#fcf6c4")):
        reader.type("[type=number]", level)
        assert set(reader.colours().values()) == {colour}


def test_a_click_on_a_map_a_strip_or_a_table_opens_the_section(reader, page):
    beside = ActionChains(reader.open(page).driver).move_to_element_with_offset
    beside(reader.one(".items [data-name=C]"), 0, -9).click().perform()
    reader.shows("C")
    for place, selector in (
        ("sections", "table [href$='/B']"),
        ("strip", "[data-opens=B]"),
        ("explorer", ".strip [data-opens=B]"),
        ("explorer", ".patrol [href$='/B']"),
    ):
        reader.open(page, place).one(selector).click()
        reader.shows("B")


def test_each_section_has_an_address_a_drawing_and_its_neighbours(reader, page):
    reader.open(page, "section/A")
    for name in "ABCA":
        assert "slip surface" in reader.shows(name).text
        assert len(reader.all("article [role=img] > svg")) == 2
        assert reader.driver.current_url.partition("#")[2].startswith(f"section/{name}")
        reader.one("[rel=next]").click()
    reader.one("[rel=prev]").click()
    reader.shows("A")
    reader.follow("Back to the map")
    drawn = reader.one(".items [data-name=A]").get_attribute("d")
    assert reader.one(".chosen").get_attribute("d") == drawn
    assert "no section Z" in reader.open(page, "section/Z").one(".shown").text


def test_back_and_a_reload_keep_the_controls_with_their_results(reader, page):
    def state():
        controls = [own.get_attribute("value") for own in reader.all(".controls [name]")]
        return controls, reader.one(".forecast").text, reader.texts(".patrol td"), reader.colours()

    reader.open(page, "explorer").type("[type=number]", "14.25")
    Select(reader.one("[name=by]")).select_by_value("piping")
    before = state()
    assert before[0] == ["14.25", "14.25", "piping"] and "14.25 m" in before[1]
    reader.one(".patrol a").click()
    reader.follow("In a flood")
    reader.type("[type=number]", "15")
    assert state() != before
    reader.driver.back()
    assert reader.one("article")
    for step in (reader.driver.back, reader.driver.refresh):
        step()
        reader.wait(lambda: reader.all(".patrol td"))
        assert state() == before and not reader.all("article")


def test_sections_are_found_filtered_and_sorted_by_their_values(reader, folder):
    table = Folder(folder).table("sections")
    put(
        folder,
        sections=table.assign(annual_probability=[0.01002, 0.01003, 0.01001], grade=[*"BCB"]),
    )
    write_report(Folder(folder), folder / "report.html")
    reader.open(folder / "report.html", "sections")
    (heading,) = (own for own in reader.all("thead button") if own.text == "Probability")
    for expected in ("CAB", "BAC"):
        heading.send_keys(Keys.ENTER)
        assert reader.texts(".filtered tbody th") == list(expected)
    Select(reader.one("[name=grade]")).select_by_value("B")
    assert reader.texts(".filtered tbody th") == ["A", "C"]
    reader.type("[name=find]", "no such")
    assert reader.one(".count").text == "0 of 3 rows fit."
    reader.type("header input", "river" + Keys.ENTER)
    assert len(reader.texts(".filtered tbody th")) == 3
    reader.type("header input", "b" + Keys.ENTER)
    reader.shows("B")


def test_the_keyboard_alone_leads_to_a_section_and_on(reader, page):
    def tab_to(selector):
        for _ in range(60):
            if reader.run("return document.activeElement.matches(arguments[0])", selector):
                return
            reader.press(Keys.TAB)
        pytest.fail(f"{selector} cannot be reached")

    reader.open(page)
    tab_to(".sheet")
    reader.press(*[Keys.ARROW_LEFT] * 7, Keys.ENTER)
    reader.shows("A")
    ActionChains(reader.driver).key_down(Keys.SHIFT).send_keys(Keys.TAB).key_up(
        Keys.SHIFT
    ).perform()
    for name in "BC":
        reader.press(Keys.ENTER)
        reader.shows(name)


def test_a_typed_level_gives_the_forecast_of_each_ring(reader, systems_results):
    reader.open(systems_results / "report.html", "explorer")
    for number, ring in zip(
        ("", "2"), Folder(systems_results).table("ring").itertuples(), strict=True
    ):
        level, own = (
            round(ring.likeliest_failure_level_m + 0.13, 2),
            f".explorer[data-ring='{number}']",
        )
        reader.type(f"{own} [type=number]", str(level))
        found = forecast(systems_results, "--level", level, "--gauge", ring.gauge)
        (expected,) = (each for each in found if each["ring"] == ring.ring)
        output = reader.one(f"{own} output")
        shown = float(output.get_attribute("data-probability"))
        assert shown == pytest.approx(expected["probability"], rel=1e-5)
        assert output.text == wording.chance(expected["probability"])
        listed = (reader.texts(f"{own} tbody tr > :nth-child({n})") for n in (2, 3, 4, 6))
        assert list(zip(*listed, strict=True)) == [
            (
                row["section"],
                wording.chance(row["probability"]),
                wording.label(row["mechanism"]),
                "passed" * row["above_danger_level"],
            )
            for row in expected["sections"]
        ]


def test_danger_levels_are_on_the_gauges_scale_and_staff(reader, folder):
    path = next((folder / "work/floods").iterdir())
    write_json(path, read_json(path) | {"datum_m": 10.0})
    sections = Folder(folder).table("sections").assign(level_offset_m=[0.5, 0, -0.25])
    put(folder, sections=sections.assign(danger_level_m=14.0))
    write_report(Folder(folder), folder / "report.html")
    reader.open(folder / "report.html", "explorer").type("[data-zero]", "3.75")
    assert reader.one("[type=number]").get_attribute("value") == "13.75"
    name, *cells = (reader.texts(f".patrol tbody tr > :nth-child({n})") for n in (2, 5, 6, 7))
    assert dict(zip(name, zip(*cells, strict=True), strict=True)) == {
        "A": ("13.50", "3.50", "passed"),
        "B": ("14.00", "4.00", ""),
        "C": ("14.25", "4.25", ""),
    }
    reader.type("[type=number]", Keys.BACKSPACE)
    assert reader.all(".unread") and not reader.all("output")
    reader.type("[type=number]", "1375")
    assert "Check its unit" in reader.one(".beyond").text


def test_a_patrol_list_of_sixty_is_whole_and_prints_on_one_sheet(reader, page):
    reader.open(page, "explorer").run(
        "const data = dataOf(''); data.sections = [...Array(60).keys()].map("
        "i => ({...data.sections[i % 3], name: `S${i}`}));"
        "listPatrol(document.querySelector('.patrol tbody'), data, statesOf(''), levelOf(''))"
    )
    a4 = {"paperWidth": 8.27, "paperHeight": 11.69}
    printed = reader.driver.execute_cdp_cmd("Page.printToPDF", a4)["data"]
    (sheet,) = PdfReader(io.BytesIO(base64.b64decode(printed))).pages
    assert {f"S{i}" for i in range(60)} <= set(sheet.extract_text().split())


def test_a_long_patrol_list_says_that_it_is_cut_and_prints_whole(reader, page):
    def long_list():
        reader.open(page).run(
            "const data = dataOf(''); data.sections = [...Array(250).keys()].map("
            "i => ({...data.sections[i % 3], name: i < 3 ? data.sections[i].name : `S${i}`}));"
            "go('explorer')"
        )
        assert len(reader.all(".patrol tbody tr")) == 200

    long_list()
    reader.one(".more").click()
    assert len(reader.all(".patrol tbody tr")) == 250 and not reader.all(".more")
    long_list()
    printed = reader.driver.execute_cdp_cmd("Page.printToPDF", {})["data"]
    sheets = PdfReader(io.BytesIO(base64.b64decode(printed))).pages
    words = {word for sheet in sheets for word in sheet.extract_text().split()}
    assert {f"S{i}" for i in range(3, 250)} <= words


def test_a_level_is_typed_in_feet_where_the_page_is(reader, folder, settings, tiny_results):
    results = Folder(folder)
    results.config = results.config.model_copy(update={"units": "us"})
    write_report(results, folder / "report.html")
    reader.open(folder / "report.html", "explorer").type("[type=number]", "47")
    (expected,) = forecast(tiny_results, "--level", 47, "--units", "us")
    shown = float(reader.one("output").get_attribute("data-probability"))
    assert shown == pytest.approx(expected["probability"], rel=1e-5)
    assert "47.00 ft" in reader.one(".forecast").text
    assert reader.one(".scale span").text.endswith(("ft", "mi"))


def test_the_script_has_the_normal_tail_and_the_reports_wording(reader, page):
    betas = [-5, -3, -0.4, 0, 1.3, 2.999, 3, 3.2, 4.7, 6.5, 10]
    found = reader.open(page).run("return arguments[0].map(tail)", betas)
    assert found == pytest.approx([ndtr(-beta) for beta in betas], rel=1e-9, abs=0)
    assert reader.run("return arguments[0].map(chance)", found) == list(map(wording.chance, found))


@pytest.mark.parametrize("width", [375, 1280])
def test_every_view_fits_keeps_its_menu_and_is_accessible(reader, systems_results, width):
    reader.open(systems_results / "report.html", width=width)
    name = Folder(systems_results).table("sections").section.iloc[-1]
    links = reader.all("header nav a")
    assert len(links) >= 9
    for link in [*links, None]:
        link.click() if link else reader.type("header input", name + Keys.ENTER)
        assert len(reader.all(".view")) == 1 and (link or reader.shows(name))
        assert reader.run("return document.documentElement.scrollWidth") <= width
        assert reader.serious_findings() == []
        reader.run("scrollTo(0, 1e6)")
        assert (
            reader.run("return document.querySelector('header').getBoundingClientRect().top") == 0
        )
