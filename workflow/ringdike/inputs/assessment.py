"""All tables of an assessment, read, checked against each other and joined into sections."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ringdike.errors import InputError, Problem, suggest
from ringdike.inputs import ageing_tests, schemas, soil_tests
from ringdike.inputs.builder import Builder
from ringdike.inputs.config import Config
from ringdike.inputs.config_file import read_config
from ringdike.inputs.consequences import read_consequences
from ringdike.inputs.declared import known_parameters
from ringdike.inputs.extents import find_extents
from ringdike.inputs.findings import Findings, in_order
from ringdike.inputs.gauge_checks import check_gauges
from ringdike.inputs.given_curves import read_comparison
from ringdike.inputs.headings import Headings
from ringdike.inputs.layout import assign_rings_and_gauges, layout_table
from ringdike.inputs.measures import read_costs
from ringdike.inputs.parameters import warn_of_idle_rows
from ringdike.inputs.provenance import Sources, provenance_table
from ringdike.inputs.quantities import check_soil_names
from ringdike.inputs.soils import both_tables
from ringdike.inputs.subsoil import check_coverage, check_direction
from ringdike.inputs.surveys import read_profiles
from ringdike.inputs.table import Row, Schema, Table, read_table
from ringdike.inputs.text import read_text
from ringdike.section import Section
from ringdike.works import Measure

Tables = dict[str, Table]
_NEED_SOIL = ("piping", "inner_slope", "outer_slope", "exit_gradient")


@dataclass(frozen=True)
class Assessment:
    """The sections in order of dike and chainage, with where they lie and where they come from."""

    sections: list[Section]
    layout: pd.DataFrame
    provenance: pd.DataFrame
    incidents: pd.DataFrame
    sources: pd.DataFrame
    warnings: list[Problem]
    soil_statistics: pd.DataFrame
    ageing_fits: pd.DataFrame
    measures: list[Measure]
    more: dict[str, Any]
    """What is stored as it is: the comparison, consequences, costs and their statuses."""


def read_assessment(config: Config) -> Assessment:
    """The tables of an assessment, without the gauge, or an InputError with all problems."""
    findings = Findings()
    assessment = assemble(config, findings)
    if assessment is None:
        raise InputError(in_order(findings.errors))
    return assessment


def check_assessment(config_path: str | Path) -> Assessment:
    """As `read_assessment`, but it also checks the configuration, gauges and alignment."""
    assessment, findings = inspect(Path(config_path))
    if assessment is None:
        raise InputError(findings.errors)
    return assessment


def inspect(config_path: Path) -> tuple[Assessment | None, Findings]:
    """Every error and warning, and the assessment if there is no error."""
    config, config_errors = read_config(config_path)
    if config is None:
        return None, Findings(config_errors)
    findings = Findings(warnings=read_text(config_path)[1])
    assessment = assemble(config, findings)
    if config.inputs.folder.is_dir():
        layout = assessment.layout if assessment and not config_errors else None
        check_gauges(config, layout, findings)
        if not config.inputs.is_left_out("alignment"):
            from ringdike.inputs.alignment import check_alignment

            check_alignment(config.inputs, layout, findings)
    if config_errors:  # warnings may follow from the keys that could not be read
        return None, Findings(config_errors + in_order(findings.errors))
    findings = Findings(in_order(findings.errors), in_order(findings.warnings))
    if assessment is None or findings.errors:
        return None, findings
    return replace(assessment, warnings=findings.warnings), findings


def read_tables(config: Config, findings: Findings) -> tuple[Tables, Sources]:
    def read(schema: Schema) -> Table:
        path = config.inputs.files()[schema.name]
        if config.inputs.is_left_out(schema.name):
            return Table(schema.name, path.name, findings, present=False)
        schema = replace(schema, mapped=config.inputs.columns.get(schema.name, {}))
        check_mapping(schema, findings)
        return (read_profiles if schema.name == "profiles" else read_table)(path, schema, findings)

    tables = {schema.name: read(schema) for schema in schemas.DESCRIBED}
    names = known_parameters(config), tables["parameters"].names("parameter")
    wider = [schemas.with_parameters(own, *names) for own in (schemas.SECTIONS, schemas.MEASURES)]
    sections, tables["measures"] = map(read, wider)
    tables["sections"] = sections
    if sections.readable and not sections.rows:
        sections.error(None, None, "there are no sections", "Add one row per section.")
    in_the_ground = ("subsoil", "soils") if set(_NEED_SOIL) & set(config.mechanisms) else ()
    for name in (*in_the_ground, "parameters"):
        tested = name == "soils" and tables["soil_tests"].present
        if not (tables[name].present or tested) and sections.rows:
            remedy = "The mechanisms that need it are not assessed."
            tables[name].warn(None, None, "the file does not exist", remedy)
    for table in (tables[name] for name in ("wind", "fetches", "cross_correlation")):
        if table.present and table.readable and not table.rows:
            table.warn(None, None, "the table has no rows", "Fill it in, or remove the file.")
    return tables, Sources(read(schemas.SOURCES), [schemas.GAUGE, *wider, *schemas.DESCRIBED])


def check_mapping(schema: Schema, findings: Findings) -> None:
    headings = Headings(replace(schema, mapped={}))
    for ours in schema.mapped:
        if headings.meaning(ours) is None:
            message = f"inputs.columns.{schema.name}: the table has no column '{ours}'"
            remedy = f"Write ringdike's name first, then yours. {suggest(ours, schema.columns)}"
            findings.errors.append(Problem("the configuration", message, remedy))


def check_names(tables: Tables) -> None:
    """A misspelt dike or soil would silently leave a row unused."""
    sections, dikes = tables["sections"], tables["dikes"]
    soils = both_tables(tables["soils"], tables["soil_tests"])
    check_soil_names(sections, "body_soil", soils)
    check_soil_names(sections, "saturated_body_soil", soils)
    for name in ("subsoil", "ageing_tests"):
        check_soil_names(tables[name], "soil", soils)
    known = sections.names("dike") | dikes.names("dike")
    for table in (
        tables["subsoil"],
        tables["parameters"],
        tables["incidents"],
        tables["consequences"],
    ):
        for row in table.rows if sections.rows else ():
            dike = row["dike"]
            if dike and sections.lacks("dike", dike) and dikes.lacks("dike", dike):
                table.error(row, "dike", f"there is no dike '{dike}'", suggest(dike, known))
    for row in sections.rows if dikes.rows else ():
        if row["dike"] and dikes.lacks("dike", row["dike"]):
            message = f"'{row['dike']}' is not in {dikes.file}"
            sections.error(row, "dike", message, suggest(row["dike"], dikes.names("dike")))
            row.values["dike"] = None


def assemble(config: Config, findings: Findings) -> Assessment | None:
    """None if the tables have errors. A check is skipped only if an error makes it meaningless."""
    if not config.inputs.folder.is_dir():
        remedy = "Set inputs.folder, relative to the configuration file."
        findings.errors.append(Problem(str(config.inputs.folder), "no such folder", remedy))
        return None
    tables, sources = read_tables(config, findings)
    sections, subsoil, dikes = tables["sections"], tables["subsoil"], tables["dikes"]
    check_direction(dikes)
    check_names(tables)
    assign_rings_and_gauges(config, sections, dikes)
    builder = Builder(tables, config)
    stretches = builder.stretches

    placed = [r for r in sections.rows if None not in (r["section"], r["dike"], r["chainage_m"])]
    all_placed = bool(placed) and sections.readable and len(placed) == len(sections.rows)
    sections.rows = sorted(placed, key=lambda row: (row["dike"], row["chainage_m"]))
    extents = find_extents(sections, dikes, stretches) if all_placed and dikes.sound else {}
    if all_placed and subsoil.sound:
        check_coverage(subsoil, stretches, sections)
    built = [result for row in sections.rows if (result := builder.build(row))]
    listed = config.mechanisms if config.name else tables["comparison"].names("mechanism")
    more: dict[str, Any] = {
        "comparison": read_comparison(tables["comparison"], sections, listed),
        "consequences": read_consequences(tables["consequences"], sections),
        "costs": read_costs(tables["unit_costs"], tables["measures"], builder.measures),
        "statuses": {
            "consequences": sources.statuses(tables["consequences"]),
            "prices": sources.statuses(tables["unit_costs"], tables["measures"]),
        },
    }
    if config.strengthening and tables["measures"].readable and not tables["measures"].rows:
        tables["measures"].error(None, None, "there are no measures to plan with", "Add some.")
    if findings.errors:
        return None

    traced = {section.name: trace for section, trace in built}
    used = [entry for trace in traced.values() for _, own in trace for entry in own.values()]
    lines = {entry.row.line for entry in used if entry.table is tables["parameters"]}
    warn_of_idle_rows(tables["parameters"], builder.settings, lines)
    builder.cross.warn_of_idle_rows()
    layout = layout_table(config, sections, extents)
    return Assessment(
        [section for section, _ in built],
        layout,
        provenance_table(traced, sources),
        incident_table(tables["incidents"], layout),
        frame(sources.table.rows, list(schemas.SOURCES.columns)),
        in_order(findings.warnings),
        pd.DataFrame(builder.soil_statistics, columns=soil_tests.COLUMNS),
        pd.DataFrame(builder.ageing_fits, columns=ageing_tests.COLUMNS),
        list(builder.measures.values()),
        more,
    )


def frame(rows: list[Row], columns: list[str]) -> pd.DataFrame:
    table = pd.DataFrame([[row[column] for column in columns] for row in rows], columns=columns)
    table = table.astype({column: float for column in columns if column.endswith("_m")})
    return table.sort_values(columns, na_position="first", ignore_index=True)


def incident_table(incidents: Table, layout: pd.DataFrame) -> pd.DataFrame:
    """The incidents, each with the section whose reach holds it."""
    for row in incidents.rows:
        at = row["chainage_m"]
        holding = (
            (layout["dike"] == row["dike"]) & (layout["from_m"] <= at) & (at <= layout["to_m"])
        )
        if holding.any():
            row.values["section"] = layout["section"][holding].iloc[-1]
        else:
            incidents.warn(row, "chainage_m", "the incident lies in no section", "Check its place.")
    columns = [name for name in schemas.INCIDENTS.columns if name not in schemas.ORIGIN]
    return frame(incidents.rows, [*columns, "section"])
