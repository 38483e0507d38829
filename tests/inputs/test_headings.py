"""Units, statistics and other words in a heading."""

import math

import pytest
from scipy import constants

from ringdike.errors import Findings
from ringdike.inputs.schemas import PARAMETERS, SOILS
from ringdike.inputs.tables.cells import moments
from ringdike.inputs.tables.table import read_table

POUND = constants.pound_force / 1000


def read(tmp_path, text, schema=SOILS):
    path, findings = tmp_path / "table.csv", Findings()
    path.write_text(text, encoding="utf-8")
    return read_table(path, schema, findings).rows, findings


@pytest.mark.parametrize(
    ("titles", "cells", "column", "mean", "sd"),
    [
        ("Cohesion (MPa)", "0.012 ± 0.003", "cohesion_kpa", 12, 3),
        ("c [psf]", "250 ± 10%", "cohesion_kpa", 250 * POUND / constants.foot**2, 1.197),
        ("Unit weight (pcf)", "120", "unit_weight_kn_m3", 120 * POUND / constants.foot**3, 0),
        ("Density (g/cm³)", "1.9", "unit_weight_kn_m3", 18.639, 0),
        ("φ' (°)", "30", "friction_angle_deg", 30, 0),
        ("friction_angle_rad", "0.5", "friction_angle_deg", math.degrees(0.5), 0),
        ("k (ft/day)", "10", "conductivity_m_s", 10 * constants.foot / constants.day, 0),
        ("Permeability (cm/s)", "2e-3", "conductivity_m_s", 2e-5, 0),
        ("D70 (µm)", "210", "d70_mm", 0.21, 0),
        ("Mean cohesion (MPa),Cohesion SD", "0.012,0.003", "cohesion_kpa", 12, 3),
        ("cohesion_kpa_mean,cohesion_std_mpa", "12,0.003", "cohesion_kpa", 12, 3),
        ("cohesion_kpa,cohesion_cov", "12,0.25", "cohesion_kpa", 12, 3),
        ("cohesion_kpa,Cohesion CV (%)", "12,25", "cohesion_kpa", 12, 3),
        ("cohesion_kpa,Cohesion CV (%)", "12,25%", "cohesion_kpa", 12, 3),
        ("cohesion_min_kpa,cohesion_max_kpa", "10,20", "cohesion_kpa", 15, 10 / 3.28971),
        ("c (kPa),c min (kPa),c max (kPa)", "14,10,20", "cohesion_kpa", 14, 10 / 3.28971),
        ("cohesion_kpa", "22.4–34.5", "cohesion_kpa", 28.45, 12.1 / 3.28971),
        ("Cohesion,Friction angle\n,MPa,°", "0.012,30", "cohesion_kpa", 12, 0),
    ],
)
def test_a_heading_is_honoured(tmp_path, titles, cells, column, mean, sd):
    (row,), findings = read(tmp_path, f"soil,{titles}\nclay,{cells}\n")
    assert findings == Findings()
    assert moments(row[column], "normal", 0.9) == pytest.approx((mean, sd), rel=1e-4)


def test_a_bare_statistic_belongs_to_the_tables_value(tmp_path):
    text = "parameter,mean,sd,min,max\nfetch_m,900,50,,\nforeland_m,,,40,80\n"
    rows, findings = read(tmp_path, text, PARAMETERS)
    assert findings == Findings()
    assert [(row["value"].values, row["value"].sd) for row in rows] == [((900,), 50), ((40, 80), 0)]


@pytest.mark.parametrize(
    ("titles", "cells", "words"),
    [
        ("conductivity", "1e-6", "Mind its unit"),
        ("Cohesion (kN)", "12", "Mind its unit"),
        ("Cohesion (MPa)", "12", "column Cohesion (MPa): 12000 is outside"),
        ("cohesion_kpa,cohesion_mpa", "12,", "appears twice"),
        ("cohesion_kpa,cohesion_cov", "12,25", "If that is a percentage"),
        ("cohesion_kpa,cohesion_sd", ",3", "no mean"),
        ("cohesion_kpa,cohesion_sd", "12 ± 2,3", "in another column"),
        ("cohesion_kpa,cohesion_sd,cohesion_cv", "12,3,0.5", "disagree"),
        ("cohesion_min_kpa,cohesion_max_kpa", "10,", "only one end"),
        ("c (kPa),c min (kPa),c max (kPa)", "4,10,20", "outside its range"),
    ],
)
def test_a_doubtful_heading_or_statistic_is_refused(tmp_path, titles, cells, words):
    [error] = read(tmp_path, f"soil,{titles}\nclay,{cells}\n")[1].errors
    assert words in str(error)


def test_columns_are_mapped_in_the_configuration(case):
    clean = case.read()
    case.replace("sections.csv", "section,dike,chainage_m,crest_m", "Vak,Dijk,km,Kruin (m+NAP)")
    case.replace("sections.csv", ",200,", ",0.2,")
    for line in (case.folder / "sections.csv").read_text().splitlines()[2:]:
        chainage = line.split(",")[2]
        if "+" not in chainage:
            case.replace("sections.csv", f",river,{chainage},", f",river,{float(chainage) / 1000},")
    mapping = "{section: Vak, dike: dijk, chainage_km: km, crest_m: Kruin (m+NAP)}"
    case.replace("config.yaml", "folder: .", f"columns: {{sections: {mapping}}}")
    mapped = case.read()
    assert (mapped.sections, mapped.warnings) == (clean.sections, clean.warnings)
    assert mapped.layout.equals(clean.layout)
    case.replace("config.yaml", "section: Vak", "Vak: section")
    assert any("ringdike's name first" in str(problem) for problem in case.problems())
