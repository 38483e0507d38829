"""The configuration's `inputs`: where the tables are, and how to read them."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, field_validator

from ringdike.config.options import Options, Probability
from ringdike.errors import suggest

TableFile = Annotated[
    Path,
    Field(
        description="A table's file, relative to `folder`; by default `<key>.csv`. Under that name "
        "it may be absent, except `sections`."
    ),
]


class Inputs(Options):
    """Where the tables are. A file that keeps its default name may be absent, except sections."""

    folder: Path = Field(
        default=Path(),
        description="The folder of the input files, relative to the configuration file.",
    )
    sections: TableFile = Path("sections.csv")
    dikes: TableFile = Path("dikes.csv")
    profiles: TableFile = Path("profiles.csv")
    templates: TableFile = Path("templates.csv")
    subsoil: TableFile = Path("subsoil.csv")
    borders: TableFile = Path("borders.csv")
    zones: TableFile = Path("zones.csv")
    soils: TableFile = Path("soils.csv")
    soil_tests: TableFile = Path("soil_tests.csv")
    parameters: TableFile = Path("parameters.csv")
    correlation: TableFile = Path("correlation.csv")
    cross_correlation: TableFile = Path("cross_correlation.csv")
    distributions: TableFile = Path("distributions.csv")
    wind: TableFile = Path("wind.csv")
    fetches: TableFile = Path("fetches.csv")
    sources: TableFile = Path("sources.csv")
    incidents: TableFile = Path("incidents.csv")
    survived: TableFile = Path("survived.csv")
    soundings: TableFile = Path("soundings.csv")
    fragility: TableFile = Path("fragility.csv")
    comparison: TableFile = Path("comparison.csv")
    ageing_tests: TableFile = Path("ageing_tests.csv")
    discharges: TableFile = Path("discharges.csv")
    levels: TableFile = Path("levels.csv")
    consequences: TableFile = Path("consequences.csv")
    measures: TableFile = Path("measures.csv")
    unit_costs: TableFile = Path("unit_costs.csv")
    works: TableFile = Path("works.csv")
    plan: str | None = Field(
        default=None, description="The plan in `works.csv` to take as built, if it holds several."
    )
    alignment: Path = Field(
        default=Path("alignment.geojson"),
        description="The dikes' lines for the map; also `.gpkg` or `.shp`. Under its default "
        "name it may be absent.",
    )
    alignment_layer: str | None = Field(default=None, description="Its layer, if it has several.")
    alignment_crs: str | None = Field(
        default=None,
        description="Its coordinate system, such as `EPSG:28992`; by default the file's.",
    )
    alignment_is_schematic: bool = Field(
        default=False, description="The lines are a sketch, not a survey."
    )
    river_side: Literal["left", "right"] | None = Field(
        default=None, description="In every survey whose section does not say; by default the left."
    )
    range_coverage: Probability = Field(
        default=0.90,
        description="A range `a~b` in a table is the central interval with this probability.",
    )
    accepted: tuple[str, ...] = Field(
        default=(),
        description="The names of [warnings](../docs/checks.md#accepting-a-warning) about values "
        "that are unusual, but right.",
    )
    columns: dict[str, dict[str, str]] = Field(
        default_factory=dict,
        description="Your [own headings](../docs/cells.md#headings), by table.",
    )

    @field_validator("columns")
    @classmethod
    def of_known_tables(cls, mapped: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
        tables = [key for key, field in cls.model_fields.items() if field.annotation is Path]
        for name in mapped.keys() - set(tables[1:]):
            raise ValueError(f"there is no table '{name}'. {suggest(name, tables[1:])[:-1]}")
        return mapped

    def accepted_in(self, file: Path) -> tuple[str, ...]:
        """The accepted warnings about a gauge's file."""
        return tuple(name for name in self.accepted if name.startswith(file.name))

    def files(self) -> dict[str, Path]:
        """The path of every table and of the alignment, whether or not the file exists."""
        return {key: path for key, path in self if isinstance(path, Path) and key != "folder"}

    def is_left_out(self, key: str) -> bool:
        """An optional file is absent. One that the user named is missed instead."""
        path = self.files()[key]
        default = self.folder / Inputs.model_fields[key].default
        return key != "sections" and path == default and not path.exists()
