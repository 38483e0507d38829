"""Tables of annual maxima and series, as users and agencies write them."""

import datetime
import math
from pathlib import Path

import openpyxl
import pytest

from ringdike.config.gauges import Gauge
from ringdike.errors import InputError
from ringdike.inputs.gauges import source
from ringdike.inputs.gauges.record import read_gauge, read_levels

YEARS = [f"{2000 - i},{12 + i / 10:.1f}" for i in range(12)]
LEVELS = {1998: 12.5, 1999: 13.25, 2000: 11.0}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", reader=read_gauge, **settings):
        path = tmp_path / "gauge.csv"
        path.write_text(text if isinstance(text, str) else "\n".join(text), encoding=encoding)
        return reader(Gauge(file=path, **settings))

    return read


def maxima(record):
    return {peak.year: round(peak.value, 9) for peak in record.peaks}


def warnings(record):
    return "\n".join(map(str, record.gauging.warnings))


def daily(first, last, line="{day},{level:.2f}", floods=None):
    """A low river with its annual high on 1 March, at 5 m plus 10 cm a year from 2000."""
    day, last = datetime.date.fromisoformat(first), datetime.date.fromisoformat(last)
    while day <= last:
        level = 3 + math.sin(day.toordinal()) / 2
        if (day.month, day.day) == (3, 1):
            level = 5 + (day.year - 2000) / 10
        yield line.format(day=day, level=(floods or {}).get(str(day), level))
        day += datetime.timedelta(1)


def test_sorted_by_year_without_the_missing(read):
    record = read(["year,level_m", *YEARS, "1950,", "1951,-999", "1952,−999.0", "1953,NA"])
    assert record.years.tolist() == list(range(1989, 2001))
    assert record.values[[0, -1]].tolist() == [13.1, 12.0]
    assert "left out 1950, 1951, 1952, 1953: no level" in warnings(record)


@pytest.mark.parametrize(
    "text",
    [
        "1998 12.5\n1999 13.25\n2000 11",
        "Year   Water level (m)\n----   ----\n1998   12.5\n1999   13.25\n2000   11",
        "River X, 1950\n\nJAHR;Wasserstand [cm]\n1998;1250\n\n1999;1325\n2000;1100\nMittel;1225",
        "jaar;waterstand (m+NAP)\n1998;12,5\n1999;13,25\n2000;11",
        'year,"level\n(m)"\n1998,"12,5"\n1999,"13,25"\n2000,11',
        "year\tstage\n\tmm\n1998\t12,500\n1999\t13,250.0\n2000\t11,000",
        "no,level_m,year,rain_mm\n1,12.5,1998,700\n2,13.25,1999,810\n3,11,2000,640",
        "water year,peak level m\n1997/98,12.5\n1998/99,13.25\n1999/00,11",
        "date,level_m\n03/04/1998,12.5\n25/03/1999,13.25\n1/2/2000,11",
        "date,level_m\n03/04/1998 6:00 PM,12.5\n03/25/1999 11:15 AM,13.25\n1/2/2000 0:00,11",
        'date,level_m\n4 Mar 1998,12.5\n"March 25, 1999",13.25\n02-Okt-2000,11',
        "date,level_m\n1998-00-00,12.5\n1999-06-00,13.25\n20000102,11",
        "year,month,day,level_m\n1998,3,4,12.5\n1999,3,25,13.25\n2000,1,2,11",
        "year,date,level_m\n1998,03/04/1998,12.5\n1999,02/01/1999,13.25\n2000,01/02/2000,11",
        "date,min level m,mean level m,max level m\n1998,1,2,12.5\n1999,1,2,13.25\n2000,1,2,11",
        "Unit:;cm\nValues:\n04.03.1998 00:00:00; 1250\n05.03.1999 00:00:00; 1325\n06.03.2000;1100",
        "Flood frequency study, gauge level\nyear,level_m\n1998,12.5\n1999,13.25\n2000,11",
        "vuosi,level_m,flow_m3s\n1998,12.5,80\n1999,13.25,95\n2000,11,82",
        "vuosi,korkeus\n1998,12.5\n1999,13.25\n2000,11",
    ],
)
def test_layouts(read, text):
    assert maxima(read(text)) == LEVELS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_chinese_headings(read, encoding):
    text = (
        "安庆站\n年份,年最高水位(m),出现日期\n1998,12.5,8月2日\n1999,13.25,7月21日\n2000,11,7月1日"
    )
    assert maxima(read(text, encoding)) == LEVELS


def test_feet_and_a_datum(read):
    assert maxima(read("year,gage height (ft)\n1998,10", datum_m=100)) == {1998: 103.048}
    assert maxima(read("1998 10", unit="ft3/s", datum_m=100)) == {1998: 0.283168466}
    assert "taken as levels in m" in warnings(read("1998 10"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (["year,level_m", *YEARS, "2000,12.5"], "row 14, column year: '2000' is also in row 2"),
        (["year,level_m", *YEARS, "2001,125"], "row 14, column level_m: 125 m lies"),
        (["year,level_m", *YEARS, "2001,0"], "row 14, column level_m: 0 m lies"),
        (["year,level_m", *YEARS, "2001,12,5"], "row 14: 3 cells stand under 2"),
        (["year,level_m", "199O,12", *YEARS], "row 2, column year: '199O' is not a date"),
        (["199O,12", *YEARS], "row 1, column 1: '199O' is not a date"),
        ("year,level_m\n1990,high", "row 2, column level_m: 'high' is not a number"),
        ("date,level_m\n1999-02-30,3", "row 2, column date: '1999-02-30' is not a date"),
        ("date,level_m\n03/04/1998,3\n05/06/1999,4", "could be the month.*--date-order"),
        ("date,level_m\n13/04/1998,3\n05/16/1999,4", "row 3.*month first.*row 2 has the day"),
        ("date,level_m\n13/04/98,3", "century"),
        ("date,level_m\n35889,3\n36300,4", "day number"),
        ('year,flow_m3s\n1998,"1,250"\n1999,980', "1.25 or 1250.*--decimal-mark"),
        ("year\tflow_m3s\n1998\t1.250\n1999\t980", "1.25 or 1250"),
        ("year,left_m,right_m\n1998,3,4", "'left_m', 'right_m'.*--column"),
        ("station,year,level_m\nA,1998,3\nB,1999,4", "A, B.*--station"),
        ("year,flow (1000 cfs)\n1998,3", "unit.*is not known"),
        ("year,discharge (mm/d)\n1998,3", "unit.*is not known"),
        ("year,rain_mm\n1998,3", "no column of levels"),
        ("1998 310\n1999 420\n2000 505", "vary too much.*--unit"),
        ("year,flow_m3s\n1998,-4", "not a possible discharge"),
        ("year,flow_m3s\n1998,9999\n1999,9999\n2000,40", "code for a gap"),
        ("year flow level\n1998 30 2.5\n1999 2.1\n2000 33 2.6", "row 3: a cell is missing"),
        ("date,level_m\n1998-03-04,3\n1998-03-04,4", "row 3.*'1998' is also in row 2"),
        ("", "is empty"),
        ("year,level_m", "no table of floods"),
    ],
)
def test_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("text", "settings", "expected"),
    [
        ("date,level_m\n03/11/1998,3", {"date_order": "dmy", "year_start_month": 10}, {1999: 3}),
        ("date,level_m\n03/11/1998,3", {"date_order": "mdy", "year_start_month": 10}, {1998: 3}),
        ('year,flow_m3s\n1998,"1,250"', {"decimal_mark": "point"}, {1998: 1250}),
        ('year,flow_m3s\n1998,"1,250"', {"decimal_mark": "comma"}, {1998: 1.25}),
        ("year,left_m,right_m\n1998,3,4", {"column": "Right (m)"}, {1998: 4}),
        ("year,level_m,flow_m3s\n1998,3,40", {"quantity": "discharge"}, {1998: 40}),
        ("station,year,level_m\n007,1998,3\n7,1999,4", {"station": "007"}, {1998: 3}),
        ("year,level_m\n1998,3\n1999,0.00", {"missing": "0"}, {1998: 3}),
    ],
)
def test_a_setting_settles_it(read, text, settings, expected):
    assert maxima(read(text, **settings)) == expected


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        (["year,level_m", *YEARS[:9]], {}, "only 9 years"),
        (["year,level_m", *(f"{2000 + i},12" for i in range(12))], {}, "same level"),
        (["year,flow_m3s", *YEARS], {}, "its floods are discharges"),
        (["year,level_m", *YEARS], {"quantity": "discharge"}, "holds no discharges"),
        (["year,level_m", *YEARS], {"unit": "ft"}, "its unit as m, not ft"),
        (["year,level_m", *YEARS], {"distribution": "pareto"}, "need a daily or finer series"),
        (["year,level_m", *YEARS], {"distribution": "lognormal", "datum_m": -13}, "above zero"),
    ],
)
def test_of_no_use_to_a_ring(read, rows, settings, words):
    with pytest.raises(InputError, match=words):
        read(rows, reader=read_levels, **settings)


def test_two_peaks_in_a_calendar_year_belong_to_two_water_years(read):
    record = read("date,level_m\n2003-02-23,5\n2003-12-12,4\n2005-04-03,3\n2005-04-03,3")
    assert maxima(record) == {2003: 5, 2004: 4, 2005: 3}
    assert "water years from October" in warnings(record)
    assert "row 5, column date: the peak of 2005-04-03 repeats row 4" in warnings(record)


def test_an_incomplete_year_is_no_low_flood(read):
    gap = dict.fromkeys((line[:10] for line in daily("2002-02-01", "2002-03-31")), -999)
    record = read(["date,level_m", *daily("2000-11-01", "2004-06-30", floods=gap)])
    assert maxima(record) == {2001: 5.1, 2003: 5.3, 2004: 5.4}
    assert [peak.bound for peak in record.peaks] == [None, None, "at least"]
    assert record.left_out == {
        2000: "incomplete (16% of the year)",
        2002: "incomplete (83% of the year)",
    }
    assert record.series.years == pytest.approx(2 + 61 / 366 + 306 / 365 + 182 / 366)


def test_an_unknown_code_in_a_series_is_a_gap(read):
    gap = dict.fromkeys((line[:10] for line in daily("2002-02-01", "2002-03-31")), -1)
    record = read(["date,flow_m3s", *daily("2001-01-01", "2002-12-31", floods=gap)])
    assert maxima(record) == {2001: 5.1}
    assert "59 reading(s) of -1 are taken as gaps" in warnings(record)


def test_hours_and_water_years(read):
    line = "{day:%d/%m/%Y};06:00;{level:.2f}\n{day:%d/%m/%Y};18:00;2.5"
    rows = daily("2000-10-01", "2002-09-30", line, {"2001-11-05": 7})
    record = read(["date;time;level_m", *rows], year_start_month=10)
    assert [(p.year, p.value, p.date) for p in record.peaks] == [
        (2001, 5.1, "2001-03-01"),
        (2002, 7, "2001-11-05"),
    ]
    assert not record.gauging.warnings


def test_repeated_times(read):
    year = list(daily("2001-01-01", "2001-12-31"))
    record = read(["date,level_m", *year, "2001-03-01,6"])
    assert maxima(record) == {2001: 6}
    assert "row 367, column date: 2001-03-01 is also in row 61" in warnings(record)
    with pytest.raises(InputError, match="one station and one quantity"):
        read(["date,level_m", *year, *(line + "1" for line in year)])


@pytest.mark.parametrize(
    ("head", "line", "unit", "factor"),
    [
        (
            "# GRDC STATION DATA FILE\n# Unit of measure: m?s\nYYYY-MM-DD;hh:mm; Value",
            "{day};--:--;   {level:.3f}",
            "m3/s",
            1,
        ),
        (
            "# GRDC\nYYYY-MM-DD;hh:mm; Original; Calculated; Flag",
            "{day};--:--; 1.000; {level:.3f}; 1",
            "m3/s",
            1,
        ),
        (
            "# USGS\nagency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_cd\n"
            "5s\t15s\t20d\t14n\t10s",
            "USGS\t01\t{day}\t{level:.2f}\tA",
            "ft3/s",
            0.3048**3,
        ),
        (
            'Nullpunkt:;"338,03 m"\n\n"Tageswerte Wasserstand [cm]"\n'
            "Datum;Mittelwert;Maximum;Status",
            "{day};1;{level:.2f};Geprueft",
            "cm",
            0.01,
        ),
        (
            "station,id,1999\ndataType,units,m3/s\ndata,first,2000-10-01\ndata,last,2001-12-31",
            "{day},{level:.3f}",
            "m3/s",
            1,
        ),
        ("#SANR1|*|CUNITm3/s|*|RINVAL-777.0|*|", "{day:%Y%m%d}0000 {level:.2f}", "m3/s", 1),
        (
            "MEETPUNT_IDENTIFICATIE;EENHEID_CODE;WAARNEMINGDATUM;WAARNEMINGTIJD;NUMERIEKEWAARDE;X",
            "Lobith;cm;{day:%d-%m-%Y};08:00:00;{level:.2f};713748,8",
            "cm",
            0.01,
        ),
    ],
)
def test_exports(read, head, line, unit, factor):
    record = read([head, *daily("2000-10-01", "2001-12-31", line)])
    assert record.gauging.unit.name == unit
    assert maxima(record) == pytest.approx({2001: 5.1 * factor})


def test_a_list_of_all_peaks_over_a_threshold(read):
    text = "date,level_m\n2000-01-05,4.2\n2000-03-09,4.6\n2002-02-01,4.1\n2002-12-24,5"
    record = read(text, peak_threshold=4)
    assert [(p.value, p.bound) for p in record.peaks] == [(4.6, None), (4, "below"), (5, None)]
    assert record.series.years == 3


def test_historic_periods(read):
    rows = ["year,level_m,historic", "1900,15,yes", "1930,12.1,yes", *(f"{y}," for y in YEARS)]
    record = read(rows)
    assert (record.historic.threshold, record.historic.years_below) == (15, 88)
    assert "too small" in record.left_out[1930]
    stated = read(rows, historic_threshold=14, historic_from=1850, historic_to=1949).historic
    assert (stated.first_year, stated.threshold, stated.years_below) == (1850, 14, 99)
    assert "far more often" in warnings(read(rows, historic_threshold=12, historic_from=1850))
    with pytest.raises(InputError, match="misses a historic flood"):
        read(rows, historic_from=1910)


def test_a_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "gauge.xlsx"
    book.active.append(["Read the second sheet"])
    sheet = book.create_sheet("Bridge")
    for row in (["Peaks"], [], [None, "Date", "Flow (m³/s)"]):
        sheet.append(row)
    sheet.append([None, datetime.datetime(1998, 4, 3, 6), 1.234])
    sheet.append([None, datetime.datetime(1999, 5, 6), 980])
    book.save(path)
    assert [(p.row, p.date, p.value) for p in read_gauge(Gauge(file=path)).peaks] == [
        (4, "1998-04-03", 1.234),
        (5, "1999-05-06", 980),
    ]
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(InputError, match=r"Bridge, Bridge Copy.*--sheet"):
        read_gauge(Gauge(file=path))
    assert len(read_gauge(Gauge(file=path, sheet="Bridge")).peaks) == 2


def test_limits(read, monkeypatch):
    with pytest.raises(InputError, match="characters in one row"):
        read("1," * 60_000)
    monkeypatch.setattr(source, "MOST_ROWS", 10)
    with pytest.raises(InputError, match="more than 10 rows"):
        read(["year,level_m", *YEARS])


def test_a_folder_is_no_file():
    with pytest.raises(InputError, match="no ordinary file"):
        read_gauge(Gauge(file=Path(__file__).parent))
