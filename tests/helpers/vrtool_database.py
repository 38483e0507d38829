"""A small database in the layout of VRTOOL."""

import sqlite3

SAND = {"d_wvp": 30, "d70": 2.5e-4, "k": 6e-4, "l_voor": 120, "l_achter": 10, "r_exit": 0.8}
SAND |= {"h_exit": 2, "polderpeil": 1.5, "gamma_sat": 16, "dh_exit(t)": 0.004}
TABLES = {
    "DikeTrajectInfo(id, traject_name, p_max, traject_length, a_piping, b_piping)": [
        (1, "9-9", 1e-4, 900, 0.9, 300)
    ],
    "SectionData(id, dike_traject_id, section_name, meas_start, meas_end, in_analysis, "
    "crest_height, annual_crest_decline)": [
        (1, 1, "007", 0, 600, 1, 8.125, 0.01),
        (2, 1, "1E5", 600, 900, 0, 8, 0.01),
    ],
    "CharacteristicPointType(id, name)": list(enumerate(["BUT", "BUK", "BIK", "BIT"])),
    "ProfilePoint(section_data_id, profile_point_type_id, x_coordinate, y_coordinate)": [
        (1, i, *point) for i, point in enumerate([(-15, 3), (0, 8.125), (5, 8.1), (22, 2.5)])
    ],
    "WaterlevelData(section_data_id, year, water_level, beta)": [
        (1, year, 4 + beta + rise, beta)
        for year, rise in ((2025, 0), (2075, 0.5))
        for beta in (1, 5)
    ],
    "Mechanism(id, name)": list(enumerate(["Overflow", "Piping", "StabilityInner", "Revetment"])),
    "MechanismPerSection(id, section_id, mechanism_id)": [(i, 1, i) for i in range(4)],
    "ComputationScenario(id, mechanism_per_section_id, scenario_name, scenario_probability)": [
        *(
            (0, 0, "a", 1),
            (1, 1, "thin", 0.25),
            (2, 1, "thick", 0.75),
            (3, 2, "b", 1),
            (4, 3, "c", 1),
        )
    ],
    "ComputationScenarioParameter(computation_scenario_id, parameter, value)": [
        *((i, *pair) for i, d in ((1, 1), (2, 4)) for pair in (SAND | {"d_cover": d}).items()),
        (3, "SF", 1.06),
    ],
    "MechanismTable(computation_scenario_id, year, value, beta)": [
        (0, year, crest, crest - 4.5 - fall)
        for year, fall in ((2025, 0), (2075, 0.5))
        for crest in (7, 9)
    ],
}


def write_database(path):
    with sqlite3.connect(path) as made:
        for table, rows in TABLES.items():
            made.execute(f"CREATE TABLE {table}")
            marks = ",".join("?" * len(rows[0]))
            made.executemany(f"INSERT INTO {table.split('(')[0]} VALUES ({marks})", rows)
    return path
