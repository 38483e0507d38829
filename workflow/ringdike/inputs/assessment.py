"""An assessment: its configuration with all that its files hold, read and checked."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from ringdike.config.file import read_config
from ringdike.config.keys import Config
from ringdike.errors import Findings, InputError, Problem
from ringdike.inputs.assembly import Model, assemble, with_alignment
from ringdike.inputs.doubts.accepted import still_open
from ringdike.inputs.edits import edit_sections
from ringdike.inputs.feet import check_unitless
from ringdike.inputs.gauges.checks import Records, check_gauges, rated, read_gauges
from ringdike.inputs.reading import Tables, read_tables, widened
from ringdike.model.region import layout_table
from ringdike.model.section import Section
from ringdike.support.text import read_text


@dataclass(frozen=True)
class Files:
    """What the files held when they were read, and what was wrong with each on its own."""

    tables: Tables
    gauges: Records
    of_tables: Findings
    of_others: Findings


@dataclass(frozen=True, eq=False)
class Assessment:
    """It is never changed in place, and does not follow later edits of its tables."""

    config: Config = field(repr=False)
    model: Model = field(repr=False)
    files: Files = field(repr=False)
    warnings: list[Problem]
    gauges: Records = field(repr=False)
    """As levels."""

    @property
    def sections(self) -> list[Section]:
        """In order of dike and chainage."""
        return list(self.model.sections)

    @property
    def layout(self) -> pd.DataFrame:
        """Where each section lies."""
        return layout_table(self.model.region.layout)

    def with_inputs(
        self, section: str | Iterable[str] | None = None, **values: object
    ) -> "Assessment":
        """A copy with other cells in sections.csv, where any parameter may have a column: at one
        section, at several, or by default at all. A value is a number, the text of a cell such as
        "25 ± 3", or None for an empty cell."""
        tables = {**self.files.tables, "sections": self.files.tables["sections"].copy(Findings())}
        names = [section] if isinstance(section, str | int) else section
        edit_sections(tables["sections"], widened(self.config, tables)[0], names, values)
        return _checked(self.config, replace(self.files, tables=tables))


def load(path: str | Path) -> Assessment:
    """From a configuration, or the folder that holds its config.yaml. An InputError has every
    problem at once."""
    path = Path(path, "config.yaml") if Path(path).is_dir() else Path(path)
    config, errors = read_config(path)
    if config is None:
        raise InputError(errors)
    try:
        assessment = _checked(config, _read(config, Findings(warnings=read_text(path)[1])))
    except InputError as error:
        if not errors:
            raise
        errors += error.problems
    if errors:  # without the warnings, which may follow from the keys that could not be read
        raise InputError(errors)
    assessment = _with_its_land(assessment) if config.flooding else assessment
    return _with_its_layers(assessment) if config.report.layers else assessment


def _with_its_layers(assessment: Assessment) -> Assessment:
    """They too are only checked."""
    from ringdike.plots.backdrop import backdrop
    from ringdike.plots.sheet import Sheet

    config, drawn = assessment.config, assessment.model.region.alignment
    unused = dict.fromkeys(config.report.layers, "there is no alignment to place it by")
    if drawn and drawn.lines:
        sheet = Sheet.of_lines(drawn, {line.dike for line in drawn.lines})
        layers = backdrop(config.model_copy(update={"flooding": None}), sheet)
        unused = {own.name: "nothing of it lies near the dikes" for own in layers if own.is_empty}
    remedy = "Check the coordinate systems, or take it out of report.layers."
    found = [
        Problem(config.report.layers[name].name, f"it is not drawn, since {reason}", remedy)
        for name, reason in unused.items()
    ]
    return replace(assessment, warnings=[*assessment.warnings, *found])


def _with_its_land(assessment: Assessment) -> Assessment:
    """The rasters and buildings are only checked. They are read when the floods are computed."""
    from ringdike.inputs.flooding.exposure import read_exposure
    from ringdike.inputs.flooding.land import read_polder

    keys, findings = assessment.config.flooding, Findings()
    assert keys
    for ring in assessment.model.region.rings().values():
        polder = read_polder(keys, ring, findings, quickly=True)
        read_exposure(keys, polder.basin, polder.area, findings)
    return replace(assessment, warnings=[*assessment.warnings, *dict.fromkeys(findings.warnings)])


def read_model(config: Config) -> Model:
    """The tables and the alignment, without the gauges."""
    findings = Findings()
    model = _model(config, tables := read_tables(config, findings), findings)
    check_unitless(config, tables, {}, findings)
    findings.raise_errors()
    assert model is not None
    return model


def _read(config: Config, of_others: Findings) -> Files:
    tables = read_tables(config, of_tables := Findings())
    return Files(tables, read_gauges(config, of_others), of_tables, of_others)


def _model(config: Config, tables: Tables, findings: Findings) -> Model | None:
    """A faulty configuration has no name, and its sections give the alignment no places."""
    model = assemble(config, tables, findings)
    return with_alignment(config, model if config.name else None, findings)


def _checked(config: Config, files: Files) -> Assessment:
    findings = Findings([*files.of_tables.errors], [*files.of_tables.warnings])
    tables = {name: table.copy(findings) for name, table in files.tables.items()}
    model = _model(config, tables, findings)
    findings.errors += files.of_others.errors
    findings.warnings += files.of_others.warnings
    check_unitless(config, tables, files.gauges, findings)
    gauges = files.gauges
    if model or not tables["levels"].present:  # or else it is not known which of them it rates
        gauges = rated(config, gauges, model.region.ratings if model else {}, findings)
    check_gauges(config, gauges, model.region.layout if model else (), findings)
    if config.future and model:
        used = [name for name in model.region.gauges if name not in model.region.ratings]
        unrated = [name for name in used if name in gauges and not gauges[name].gauging.rating]
        findings.errors += config.future.unscalable(unrated)
    findings.warnings = still_open(findings.warnings, config.inputs, with_gauges=True)
    findings.raise_errors()
    if model is None:
        raise InputError([])
    return Assessment(config, model, files, findings.warnings, gauges)
