"""The PDF, the workbook and the figures' files."""

import json
import re
import shutil
import sqlite3
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from helpers.commands import TINY
from helpers.pages import Page
from helpers.stored import opened, recombine
from openpyxl import load_workbook
from PIL import Image
from pypdf import PdfReader
from report.test_page import rename

from ringdike.config.file import load_config
from ringdike.errors import InputError
from ringdike.report.figure_files import figure_files
from ringdike.report.page import render
from ringdike.report.pdf import fonts_for, write_pdf
from ringdike.report.workbook import write_workbook
from ringdike.results import wording
from ringdike.results.folder import Folder


def squeezed(text):
    return "".join(text.replace("\u200b", "").split())


def pdf_text(path):
    return squeezed("".join(page.extract_text() for page in PdfReader(path).pages))


def quoted(results):
    """Rows of the report, each from its table."""
    w = wording
    for ring in results.table("ring").itertuples():
        yield f"{w.about(ring.annual_probability)} a year"
        yield f"Reliability index β {ring.beta:.2f}"
        yield f"Lower bound {w.one_in(ring.lower_bound)}"
        yield f"Upper bound {w.one_in(ring.upper_bound)}"
    for row in results.table("ring_mechanisms").itertuples():
        yield f"{w.label(row.mechanism)} {w.one_in(row.annual_probability)} {w.beta(row.beta)}"
    for row in results.table("sections").itertuples():
        at_gauge = row.danger_level_m - row.level_offset_m
        sizes = f"{row.length_m:,.0f} {row.grading_level_m:.2f} {w.fixed(at_gauge)}"
        result = f"{w.one_in(row.annual_probability)} {w.beta(row.beta)}"
        yield f"{row.section} {result} {w.label(row.governing_mechanism)}"
        yield f"{row.grade} {row.dike} {sizes}"
    for row in results.table("mechanisms").dropna(subset="beta").itertuples():
        annual = f"{w.one_in(row.annual_probability)} {w.beta(row.beta, row.cross_section_beta)}"
        design = f"{w.safety_factor(row.design_safety_factor)} {w.beta(row.design_beta)}"
        levels = f"{w.fixed(row.danger_level_m)} {w.fixed(row.factor_level_m)}"
        yield f"{w.label(row.mechanism)} {annual} {design} {row.grade} {levels}"
    for row in results.table("hindcast").query("mechanism != 'all'").itertuples():
        yield f"{w.label(row.mechanism)} {w.chance(row.probability)}"
    for row in results.table("ring_methods").itertuples():
        yield f"{w.method(row.method)} {w.one_in(row.annual_probability)} {w.beta(row.beta)}"
    for row in results.table("updating", section="").itertuples():
        yield w.label(row.mechanism) + "".join(map(w.beta, row[-3:]))
    for row in results.table("drilling").head(10).itertuples():
        yield f"{w.variable(row.variable)} {'assumed' * row.assumed}" + "".join(
            map(w.beta, row[-2:])
        )


def test_page_and_pdf_quote_the_tables(tiny_results):
    page = squeezed(Page((tiny_results / "report.html").read_text("utf-8")).text)
    pdf, rows = pdf_text(tiny_results / "report.pdf"), list(quoted(Folder(tiny_results)))
    assert len(rows) > 30
    assert [row for row in rows if squeezed(row) not in page or squeezed(row) not in pdf] == []
    for words in ("Contents", "Figure1:", "Table1:", "Signature", "2/"):
        assert words in pdf


def test_the_pdf_begins_with_two_pages_to_sign(tiny_results):
    first, second, third, *_ = (
        p.extract_text() for p in PdfReader(tiny_results / "report.pdf").pages
    )
    assert "What to do first" in first and "Signature" in second and third.startswith("Contents")


def test_long_names_stay_within_their_columns_and_the_paper(folder, settings):
    names = {
        "A": "Oostelijke_Hoogwaterkering_vak_12_teen_" * 2,
        "river": "W" * 40,
        "clay": "c" * 50,
    }
    rename(folder, names)
    results = recombine(folder, settings)
    write_pdf(results, render(results), folder / "report.pdf")
    if not shutil.which("pdftotext"):
        pytest.skip("poppler is not installed")
    found = subprocess.check_output(["pdftotext", "-bbox", folder / "report.pdf", "-"], text=True)
    for page in found.split("<page ")[1:]:
        boxes = np.array(
            re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)"', page), float
        )
        low, high = boxes[:, None, :2], boxes[:, None, 2:]
        overlap = np.minimum(high, high.swapaxes(0, 1)) - np.maximum(low, low.swapaxes(0, 1))
        assert (overlap > (1, 4)).all(axis=2).sum() <= len(boxes)
        assert boxes[:, 2].max() < 595 - 45


def test_the_workbook_and_the_geojson_hold_the_tables(tiny_results):
    sheets = pd.read_excel(tiny_results / "tables.xlsx", None)
    assert set(sheets) == {path.stem for path in (tiny_results / "tables").iterdir()}
    stored = Folder(tiny_results).table("sections")
    assert list(sheets["sections"].annual_probability) == list(stored.annual_probability)
    features = json.loads((tiny_results / "map.geojson").read_text("utf-8"))["features"]
    assert [feature["properties"]["beta"] for feature in features] == list(stored.beta)


def test_the_maps_style_has_one_rule_for_each_section(tiny_results):
    ask = sqlite3.connect(f"{(tiny_results / 'map.gpkg').as_uri()}?mode=ro", uri=True).execute
    ((style,),) = ask("SELECT styleQML FROM layer_styles WHERE f_table_name = 'sections'")
    rules = ElementTree.fromstring(style).iter("rule")
    found = [ask(f"SELECT section FROM sections WHERE {r.get('filter')}").fetchall() for r in rules]
    assert sorted(name for rows in found for (name,) in rows) == ["A", "B", "C"]


def test_names_stay_text_everywhere(folder, settings):
    names = {"A": "=SUM(A1)", "B": '#import "x"', "C": "../x", "river": "$x^2$</script><script>"}
    rename(folder, names | {"clay": "Đê Hà Nội, Dyje u Břeclavi"})
    recombine(folder, settings)
    Image.new("RGB", (40, 20), "red").save(folder / "inputs/mark.png")
    settings["report"] = {"title": "*Safety* @x", "authors": ["// Office"], "logo": "mark.png"}
    results = opened(folder, settings)
    page = render(results)
    assert Page(page).tags.count("script") == 2

    assert write_pdf(results, page, folder / "report.pdf") == []
    text = pdf_text(folder / "report.pdf")
    for name in (*names.values(), "Đê Hà Nội, Dyje u Břeclavi", "*Safety* @x", "// Office"):
        assert squeezed(name) in text
    assert len(PdfReader(folder / "report.pdf").pages[0].images) == 1

    (folder / "inputs/mark.png").write_bytes(b"\x89PNG")
    with pytest.raises(InputError, match=r"mark\.png.*cannot be drawn"):
        write_pdf(results, page, folder / "report.pdf")

    figures = figure_files(page)
    assert len(figures) == page.count("<figure>")
    for name, svg in figures.items():
        assert not set(name) & set("/$<#=")
        assert not ElementTree.fromstring(svg).findall(".//{*}script")

    write_workbook([folder / "tables/sections.csv"], folder / "tables.xlsx")
    cell = load_workbook(folder / "tables.xlsx")["sections"]["A2"]
    assert (cell.value, cell.data_type) == ("=SUM(A1)", "s")


def test_a_letter_without_a_font_is_named():
    assert fonts_for("安庆 Đê ř β", installed=[])[1] == set("安庆")


@pytest.mark.parametrize(("logo", "words"), [("x.png", "does not exist"), ("gauge.csv", "picture")])
def test_a_faulty_logo_is_refused(tmp_path, logo, words):
    config = shutil.copytree(TINY, tmp_path / "case") / "config.yaml"
    config.write_text(f"{config.read_text()}\nreport: {{logo: {logo}}}\n")
    with pytest.raises(InputError, match=words):
        load_config(config)
