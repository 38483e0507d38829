"""`units: us`."""

import re

import pandas as pd
import pytest
from helpers.commands import ringdike
from helpers.pages import check_us_page
from helpers.stored import opened
from pypdf import PdfReader

from ringdike import api
from ringdike.report.page import render
from ringdike.report.pdf import write_pdf
from ringdike.results.folder import Folder
from ringdike.support.shown_units import SI, Units

US = Units("us")


@pytest.mark.parametrize(
    ("unit", "name", "size"),
    [
        *(("m", "ft", 3.28084), ("km", "mi", 0.621371), ("km²", "mi²", 0.386102)),
        *(("kPa", "psf", 20.8854), ("kN/m3", "pcf", 6.36588), ("m3/s", "cfs", 35.3147)),
        *(("kN/m", "lb/ft", 68.5218), ("million m³", "acre-ft", 810.713), ("deg", "°", 1)),
        *(("l/s/m", "cfs/ft", 0.0107639), ("mm a year", "in a year", 1 / 25.4), ("mm", "mm", 1)),
    ],
)
def test_one_of_each_unit(unit, name, size):
    assert (US.name(unit), US.value(1.0, unit)) == (name, pytest.approx(size, rel=1e-5))
    assert SI.value(1.0, unit) == 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from 3.05 to 6.10 m, at 100 m3/s", "from 10.01 to 20.01 ft, at 3,531 cfs"),
        ("not at 3.05, 6.10 m; row 3, 30 m", "not at 10.01, 20.01 ft; row 3, 98 ft"),
        ("'12 m' is 2 mm in 5 min at M5+248 m", "'12 m' is 2 mm in 5 min at M5+248 m"),
        ("+0.242 ± 0.061 m a decade", "+0.794 ± 0.200 ft a decade"),
    ],
)
def test_the_amounts_in_a_sentence(text, expected):
    assert (SI.text(text), US.text(text)) == (text, expected)


def test_stations():
    assert (SI.chainage(12_045.4), US.chainage(381.0), US.chainage(-3.048)) == (
        *("12+045", "12+50", "−0+10"),
    )


def test_the_page_of_two_rings(systems_results):
    assert check_us_page(systems_results) > 50


def test_the_pdf_the_figures_and_what_is_printed(folder, settings):
    crest = Folder(folder).table("sections").set_index("section").crest_m["B"]
    results = opened(folder, settings | {"units": "us"})
    write_pdf(results, render(results), folder / "report.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(folder / "report.pdf").pages)
    assert f"crest {crest / 0.3048:.2f} ft" in text and "Station (ft)" in text

    axes = api.open_results(folder).figure("cross_section", section="B").axes[0]
    ticks = pd.Series(axes.get_yticks(), [own.get_text() for own in axes.get_yticklabels()])
    assert axes.get_ylabel() == "Level (ft)"
    assert list(ticks.index.astype(float) * 0.3048) == pytest.approx(list(ticks))

    assert "peak of 46.00 ft" in ringdike("forecast", folder, "--level", 46, "--units", "us").stdout
    in_metres = ringdike("forecast", folder, "--level", 14)
    assert "45.93 ft" in in_metres.stdout and "read in metres" in in_metres.stderr
    printed = (
        ringdike("explain", folder, "B", "--all").stdout
        + ringdike("check", folder / "inputs").stdout
    )
    assert " psf " in printed and " mi. " in printed
    assert not re.search(r"\d m\b|\(m\)|kPa| km", text + printed)
