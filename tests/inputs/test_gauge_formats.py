"""The agencies' own formats, frequency lines and rating curves."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from ringdike.config.gauges import Gauge
from ringdike.errors import InputError
from ringdike.inputs.gauges.record import read_gauge
from ringdike.stages.floods import fit_gauge

DATA = Path(__file__).parents[1] / "data/gauges"
FOOT = 0.3048


def read(path, **settings):
    return read_gauge(Gauge(file=path, **settings))


def in_file_unit(record):
    return {p.year: round(p.value / record.gauging.unit.factor, 6) for p in record.peaks}


@pytest.fixture
def written(tmp_path):
    def write(text):
        (tmp_path / "file.csv").write_text(text, encoding="utf-8")
        return tmp_path / "file.csv"

    return write


@pytest.mark.parametrize("name", ["peaks.rdb", "peaks.watstore"])
def test_usgs_discharges(name):
    record = read(DATA / name, quantity="discharge")
    assert in_file_unit(record) == {
        **{1844: 61000, 1858: 52000, 1990: 8200, 1991: 12100},
        **{1992: 9400, 1995: 15300, 1996: 2000, 1997: 7600},
    }
    assert [(p.year, p.date) for p in record.peaks if p.historic] == [
        (1844, "1844-06"),
        (1858, None),
    ]
    assert {p.year: p.bound for p in record.peaks if p.bound} == {1995: "at least", 1996: "below"}
    assert record.left_out == {1993: "no discharge", 1994: "caused by a dam failure"}
    assert record.years.tolist() == [1990, 1991, 1992, 1997]


@pytest.mark.parametrize("name", ["peaks.rdb", "peaks.watstore"])
def test_usgs_stages_are_the_highest_of_the_year(name):
    record = read(DATA / name)
    assert in_file_unit(record)[1992] == 13.95
    assert {p.year: p.bound for p in record.peaks if p.bound} == {1995: "at least"}
    assert any("1992 are affected by backwater" in w.message for w in record.gauging.warnings)


def test_watstore_as_the_usgs_writes_it(written):
    card = "309999990       19911202   9400               13.102         0217   13.951\n"
    assert in_file_unit(read(written(card))) == {1992: 13.95}
    with pytest.raises(InputError, match="09999990, 09999991"):
        read(written(card + card.replace("90 ", "91 ")))


def test_nrfa():
    flows = read(DATA / "maxima.am", quantity="discharge")
    assert in_file_unit(flows) == {1980: 41.2, 1981: 36.75, 1984: 52.1, 1985: 30.02}
    assert flows.left_out == dict.fromkeys((1982, 1983), "rejected by the NRFA")
    assert in_file_unit(read(DATA / "maxima.am")) == {1980: 1.91, 1981: 1.78, 1984: 2.14}


def test_a_logarithmic_rating_follows_each_segments_power_law():
    """In feet and ft³/s, Q = 100 (h − 1)² up to 5 ft, and 1600 ((h − 3) / 2)^1.5 above."""
    discharges = np.array([0, 25, 900, 1600 * 2**1.5, 43200]) * FOOT**3
    levels = read(DATA / "rating.rdb").level_at(discharges) / FOOT
    assert levels == pytest.approx([1, 1.5, 4, 7, 21])


def test_a_rating_table_is_linear(written):
    rating = read(written("Q (m3/s);Wasserstand (cm)\n300;400\n0;100\n100;300"))
    assert rating.level_at(np.array([50, 200, 500])) == pytest.approx([2, 3.5, 5])
    with pytest.raises(InputError, match="row 3: level and discharge do not both rise"):
        read(written("level_m,discharge_m3s\n1,50\n2,40"))
    with pytest.raises(InputError, match="its unit is not known"):
        read(written("level,discharge\n1,50\n2,400"))


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("exceedance_probability", ("0.1", "1e-3")),
        ("AEP (%)", ("10", "0.1")),
        ("Overschrijdingskans", ("1/10", "1/1000")),
        ("Return period (years)", ("10", "1000")),
        ("frequency_per_year", (-math.log(0.9), -math.log(0.999))),
        ("Exceedance_Frequency", (-math.log(0.9), -math.log(0.999))),
        ("beta", stats.norm.isf([0.1, 0.001])),
    ],
)
def test_a_frequency_line_goes_on_straight_in_beta(written, title, cells):
    path = written(f"{title},level_m\n{cells[1]},7\n{cells[0]},5")
    flood = fit_gauge("a", read(path, datum_m=1), Gauge(file=path, datum_m=1))
    fit, (low, high) = flood.fits["given"], stats.norm.isf([0.1, 0.001])
    beta = stats.norm.isf(fit.exceedance)
    assert fit.levels == pytest.approx(6 + 2 * (beta - low) / (high - low))
    assert beta[0] < -4.4 and beta[-1] > 7 and not flood.warnings


def test_return_periods_of_a_year_are_mean_times_between_floods(written):
    line = read(written("level_m,return_period_years\n3,1\n4,10"))
    assert line.exceedance == pytest.approx([1 - math.exp(-1), 1 - math.exp(-0.1)])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("3,0.1\n4,0.2", "row 3.*exceeded more often"),
        ("3,2\n4,0.2", "row 2.*outside the range"),
        ("3,0.1\n3,0.01", "row 3.*also in row 2"),
        ("3,1\n4,0.1\n5,0", "at least two points"),
        ("#DIV/0!,0.5\n3,0.1\n4,0.01", "row 2.*not a number"),
        ("3,0.1\n4,", "row 3.*no value"),
    ],
)
def test_a_faulty_line(written, rows, words):
    with pytest.raises(InputError, match=words):
        read(written(f"level_m,exceedance_probability\n{rows}"))


@pytest.mark.parametrize(
    ("name", "quantity", "count", "year", "largest"),
    [
        ("usgs_01594440_peaks.rdb", "discharge", 20, 2011, 16800),
        ("usgs_01594440_peaks.rdb", "level", 19, 2011, 21.10),
        ("usgs_04156000_watstore.txt", "discharge", 106, 1986, 38700),
        ("big_sandy.csv", None, 47, 1897, 25000),
        ("port_pirie.txt", None, 65, 1934, 4.69),
        ("nrfa_37017.AM", "discharge", 34, 2002, 29.815),
        ("nrfa_37017.AM", "level", 34, 2002, 2.095),
        ("grdc_9104020.day", None, 102, 1890, 4400),
        ("bavaria_15325004.csv", None, 35, 2011, 16.8),
    ],
)
def test_real_files(reference, name, quantity, count, year, largest):
    maxima = in_file_unit(read(reference / "gauges" / name, quantity=quantity))
    assert (len(maxima), maxima[year], max(maxima.values())) == (count, largest, largest)


def test_details_of_real_files(reference):
    folder = reference / "gauges"
    patuxent = read(folder / "usgs_01594440_peaks.rdb")
    assert [p.year for p in patuxent.peaks if p.date == "2003-12-12"] == [2004]
    cards = read(folder / "usgs_04156000_watstore.txt").peaks
    assert [(p.year, p.date) for p in cards if p.historic] == [
        (1876, "1876-05"),
        (1907, "1907-01-20"),
    ]
    elbe = read(folder / "grdc_9104020.day")
    assert (elbe.readings, list(elbe.left_out)) == (37620, [1887, 1990])
    rating = read(folder / "usgs_rating.rdb")
    assert len(rating.levels) == 11 and rating.offsets == pytest.approx(2 * FOOT)
    waal = read(folder / "waal_frequency_line.csv")
    assert waal.exceedance[0] == pytest.approx(1 - math.exp(-5.86082403))
