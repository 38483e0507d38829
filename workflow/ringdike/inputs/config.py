"""The keys of an assessment's configuration. The Snakefile imports this, so it stays light."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    GetPydanticSchema,
    ValidationInfo,
    field_validator,
)

from ringdike.errors import suggest
from ringdike.inputs.config_decisions import VARYING, Future, Standard, Strengthening
from ringdike.inputs.config_gauges import Gauge
from ringdike.inputs.config_mechanisms import (
    MechanismOptions,
    Mechanisms,
    Overtopping,
    Piping,
    Slope,
    fill_empty_options,
)
from ringdike.inputs.config_options import Level, Options, Positive, Probability
from ringdike.inputs.config_trees import FaultTree, check_mechanisms

RingMethod = Literal["quadrature", "hohenbichler", "simulation"]


class Inputs(Options):
    """Where the tables are. A file that keeps its default name may be absent, except sections."""

    folder: Path = Path()
    sections: Path = Path("sections.csv")
    dikes: Path = Path("dikes.csv")
    profiles: Path = Path("profiles.csv")
    templates: Path = Path("templates.csv")
    subsoil: Path = Path("subsoil.csv")
    soils: Path = Path("soils.csv")
    soil_tests: Path = Path("soil_tests.csv")
    parameters: Path = Path("parameters.csv")
    correlation: Path = Path("correlation.csv")
    cross_correlation: Path = Path("cross_correlation.csv")
    distributions: Path = Path("distributions.csv")
    wind: Path = Path("wind.csv")
    fetches: Path = Path("fetches.csv")
    sources: Path = Path("sources.csv")
    incidents: Path = Path("incidents.csv")
    fragility: Path = Path("fragility.csv")
    comparison: Path = Path("comparison.csv")
    ageing_tests: Path = Path("ageing_tests.csv")
    discharges: Path = Path("discharges.csv")
    consequences: Path = Path("consequences.csv")
    measures: Path = Path("measures.csv")
    unit_costs: Path = Path("unit_costs.csv")
    works: Path = Path("works.csv")
    plan: str | None = None
    alignment: Path = Path("alignment.geojson")
    alignment_layer: str | None = None
    alignment_crs: str | None = None
    alignment_is_schematic: bool = False
    river_side: Literal["left", "right"] | None = None
    range_coverage: Probability = 0.90
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)

    @field_validator("columns")
    @classmethod
    def of_known_tables(cls, mapped: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
        tables = [key for key, field in cls.model_fields.items() if field.annotation is Path]
        for name in mapped.keys() - set(tables[1:]):
            raise ValueError(f"there is no table '{name}'. {suggest(name, tables[1:])[:-1]}")
        return mapped

    def files(self) -> dict[str, Path]:
        """The path of every table and of the alignment, whether or not the file exists."""
        return {key: path for key, path in self if isinstance(path, Path) and key != "folder"}

    def is_left_out(self, key: str) -> bool:
        """An optional file is absent. One that the user named is missed instead."""
        path = self.files()[key]
        default = self.folder / Inputs.model_fields[key].default
        return key != "sections" and path == default and not path.exists()


def checked_as(shape: type) -> GetPydanticSchema:
    """Validate a plain dict against a fixed set of keys."""
    return GetPydanticSchema(lambda _, handler: handler(shape))


SAFETY_FACTORS = {"piping": (3.0, 2.0), "inner_slope": (1.5, 1.3), "outer_slope": (1.5, 1.3)}


class Grades(Options):
    """Each pair is the limit of grade A, then the limit of grade B."""

    beta: tuple[float, float] = (3.8, 3.0)
    probability: tuple[Probability, Probability] = (1e-5, 1e-3)
    safety_factor: dict[str, tuple[Positive, Positive]] = SAFETY_FACTORS

    @field_validator("beta")
    @classmethod
    def falling(cls, pair: tuple[float, float]) -> tuple[float, float]:
        if pair[0] < pair[1]:
            raise ValueError("the limit of grade A comes first and must be the larger")
        return pair

    @field_validator("probability")
    @classmethod
    def rising(cls, pair: tuple[float, float]) -> tuple[float, float]:
        if pair[0] > pair[1]:
            raise ValueError("the limit of grade A comes first and must be the smaller")
        return pair

    @field_validator("safety_factor")
    @classmethod
    def with_defaults(cls, pairs: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        return SAFETY_FACTORS | {name: cls.falling(pair) for name, pair in pairs.items()}


class System(Options):
    """How the sections are combined into a ring, and by which methods that is checked."""

    method: RingMethod = "quadrature"
    checks: list[RingMethod] = Field(default=["hohenbichler"])
    samples: int = Field(default=4000, gt=0)
    reference_period_years: int = Field(default=1, ge=1, le=10_000)


class DutchRules(Options):
    """The semi-probabilistic assessment of WBI 2017, beside the full analysis."""

    standard: float = Field(gt=0, le=0.1)


class Ageing(Options):
    """The sections again after so many years of dry–wet cycles."""

    years: list[Annotated[float, Field(ge=0, le=500)]] = Field(min_length=1, max_length=30)
    cycles_per_year: float = Field(default=1.0, gt=0, le=365)


class Hindcast(Options):
    """A flood that the ring is known to have held, as a level at a gauge: by default the first."""

    year: int
    level_m: Level
    gauge: str | None = None


class Report(Options):
    """The title block. The logo is a PNG, JPEG or SVG file, relative to the inputs' folder."""

    title: str = Field(default="Dike safety assessment", min_length=1)
    authors: list[str] = Field(default=[])
    logo: Path | None = None
    ring_pages: bool | None = None

    @field_validator("authors", mode="before")
    @classmethod
    def one_or_several(cls, authors: Any) -> Any:
        return [authors] if isinstance(authors, str) else authors


class Config(Options):
    """One assessment of one or more dike rings."""

    format: int = Field(default=1, ge=1, le=1)
    name: str = Field(min_length=1)
    seed: int = Field(default=1, ge=0)
    inputs: Inputs = Field(default_factory=Inputs)
    gauges: dict[str, Gauge] = Field(default_factory=dict)
    mechanisms: Annotated[
        dict[str, MechanismOptions], checked_as(Mechanisms), BeforeValidator(fill_empty_options)
    ] = Field(
        default_factory=lambda: {
            "overtopping": Overtopping(),
            "piping": Piping(),
            "inner_slope": Slope(),
            "outer_slope": Slope(),
        }
    )
    fault_tree: FaultTree | None = None
    dutch_rules: DutchRules | None = None
    ageing: Ageing | None = None
    return_periods: list[Annotated[float, Field(gt=1, le=1e6)]] = Field(default=[])
    system: System = Field(default_factory=System)
    grades: Grades = Field(default_factory=Grades)
    hindcast: Hindcast | None = None
    varies_by_flood: list[str] = Field(default=VARYING)
    currency: str = Field(default="EUR", min_length=1, max_length=20)
    standard: Standard | None = None
    strengthening: Strengthening | None = None
    future: Future | None = None
    report: Report = Field(default_factory=Report)

    @field_validator("standard")
    @classmethod
    def for_listed_mechanisms(cls, standard: Standard | None, info: ValidationInfo) -> Any:
        listed = info.data.get("mechanisms")
        for name in standard.budget.keys() - listed.keys() if standard and listed else ():
            raise ValueError(
                f"'{name}' is not under 'mechanisms'. {suggest(name, listed or ())[:-1]}"
            )
        return standard

    @field_validator("fault_tree")
    @classmethod
    def of_listed_mechanisms(cls, tree: Any, info: ValidationInfo) -> Any:
        if tree is not None and "mechanisms" in info.data:
            check_mechanisms(tree, info.data["mechanisms"])
        return tree

    @field_validator(
        "dutch_rules", "return_periods", "hindcast", "standard", "strengthening", "future"
    )
    @classmethod
    def with_a_gauge(cls, block: Any, info: ValidationInfo) -> Any:
        if block and info.data.get("gauges") == {}:
            raise ValueError("it needs a gauge; list one under 'gauges'")
        return block

    @field_validator("hindcast")
    @classmethod
    def at_a_listed_gauge(cls, held: Hindcast | None, info: ValidationInfo) -> Hindcast | None:
        gauges = info.data.get("gauges")
        if held and held.gauge is not None and gauges and held.gauge not in gauges:
            remedy = suggest(held.gauge, gauges).removesuffix(".")
            raise ValueError(f"there is no gauge '{held.gauge}'. {remedy}")
        return held

    def table_files(self) -> list[Path]:
        """The tables and the alignment that exist, without the gauges."""
        files, lines = list(self.inputs.files().values()), self.inputs.alignment
        if lines.suffix.lower() == ".shp":
            files += [lines.with_suffix(part) for part in (".dbf", ".prj", ".shx", ".cpg")]
        return [path for path in dict.fromkeys(files) if path.is_file()]
