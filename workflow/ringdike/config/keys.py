"""The keys of an assessment's configuration. The Snakefile imports this, so it stays light."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    TypeAdapter,
    ValidationInfo,
    field_validator,
    model_validator,
)

from ringdike.config.decisions import VARYING, Future, Standard, Strengthening
from ringdike.config.dependence import Dependence, check_entries
from ringdike.config.evidence import Evidence
from ringdike.config.flooding import Flooding, with_companions
from ringdike.config.gauges import Gauge
from ringdike.config.inputs import Inputs
from ringdike.config.mechanisms import MechanismOptions, fill_empty_options
from ringdike.config.options import Level, Options, Positive, Probability, located
from ringdike.config.trees import FaultTree, check_mechanisms
from ringdike.errors import suggest

RingMethod = Literal["quadrature", "hohenbichler", "simulation"]
USUAL = ("overtopping", "piping", "inner_slope", "outer_slope")
"""The default of the key `mechanisms`."""


class Grades(Options):
    """Each pair is the limit of grade A, then the limit of grade B."""

    beta: tuple[float, float] = Field(
        default=(3.8, 3.0), description="The least reliability index for grades A and B."
    )
    probability: tuple[Probability, Probability] = Field(
        default=(1e-5, 1e-3), description="The largest probability for grades A and B."
    )
    safety_factor: dict[str, tuple[Positive, Positive]] = Field(
        default={},
        description="The least safety factor for grades A and B, by mechanism. Piping has [3, 2] "
        "and the slopes [1.5, 1.3]. Without a pair, β and probability alone grade it.",
    )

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
    def all_falling(cls, pairs: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        return {name: cls.falling(pair) for name, pair in pairs.items()}


class System(Options):
    """How the sections are combined into a ring, and by which methods that is checked."""

    method: RingMethod = Field(default="quadrature", description="Gives the ring's result.")
    checks: list[RingMethod] = Field(
        default=["hohenbichler"], description="Further methods to report beside it."
    )
    samples: int = Field(
        default=4000, gt=0, description="The number of random fields in `simulation`."
    )
    reference_period_years: int = Field(
        default=1,
        ge=1,
        le=10_000,
        description="Above 1, the results also give the probability of failure within this period.",
    )


class DutchRules(Options):
    """The semi-probabilistic assessment of WBI 2017, beside the full analysis."""

    standard: float = Field(gt=0, le=0.1, description="An annual probability.")
    length_factors: dict[str, dict[str, Annotated[float, Field(ge=1, le=1e5)]]] = Field(
        default={},
        description="By mechanism and then by section, the number N of cross-sections that a "
        "section counts as in these rules, in place of 1 + a·L/b.",
    )


class Ageing(Options):
    """The sections again after so many years of dry–wet cycles."""

    years: list[Annotated[float, Field(ge=0, le=500)]] = Field(
        min_length=1, max_length=30, description="The later years to compute."
    )
    cycles_per_year: float = Field(default=1.0, gt=0, le=365, description="Of drying and wetting.")


class Hindcast(Options):
    """A flood that the ring is known to have held, as a level at a gauge: by default the first."""

    year: int = Field(description="Of the flood.")
    level_m: Level | None = Field(default=None, description="At the gauge.")
    discharge_m3_s: Positive | None = Field(
        default=None, description="In place of the level, where `levels.csv` rates the gauge."
    )
    gauge: str | None = Field(
        default=None, description="By default the first. Only rings that it loads get a hindcast."
    )

    @model_validator(mode="after")
    def of_one_size(self) -> "Hindcast":
        if (self.level_m is None) == (self.discharge_m3_s is None):
            raise ValueError("it needs either level_m or discharge_m3_s")
        return self


class Report(Options):
    """The title block, and what the map shows under the dikes."""

    title: str = Field(
        default="Dike safety assessment", min_length=1, description="For the title block."
    )
    authors: list[str] = Field(default=[], description="A name, or a list.")
    logo: Path | None = Field(
        default=None, description="A PNG, JPEG or SVG file, relative to `inputs.folder`."
    )
    layers: dict[str, Path] = Field(
        default={},
        description="What [the map](../docs/report.md#your-own-layers) shows under the dikes, by "
        "name: a terrain model, an aerial picture, or a map of lines, areas or points. The files "
        "are relative to `inputs.folder`.",
    )
    ring_pages: bool | None = Field(
        default=None,
        description="An overview with a page for each ring, in place of one report. By default "
        "from three rings on.",
    )
    left_out: list[str] = Field(
        default=[],
        description="Sentences on what the inputs leave out, which the report lists with its "
        "warnings. An [import](../docs/vrtool.md) writes them.",
    )

    @field_validator("authors", mode="before")
    @classmethod
    def one_or_several(cls, authors: Any) -> Any:
        return [authors] if isinstance(authors, str) else authors

    def within(self, folder: Path) -> "Report":
        layers = {name: located(folder, path) for name, path in self.layers.items()}
        logo = self.logo and located(folder, self.logo)
        return self.model_copy(update={"logo": logo, "layers": layers})

    def files(self) -> list[Path]:
        return with_companions([self.logo, *self.layers.values()])


class Config(Options):
    """One assessment of one or more dike rings."""

    format: int = Field(
        default=1, ge=1, le=1, description="The version of this file's format and of the tables'."
    )
    name: str = Field(
        min_length=1,
        description="The assessment's, and the ring's unless the tables [name "
        "rings](../docs/inputs.md#rings-and-gauges).",
    )
    seed: int = Field(default=1, ge=0, description="Seeds all sampling.")
    inputs: Inputs = Field(
        default_factory=Inputs, description="Where the [tables](../docs/inputs.md) are."
    )
    gauges: dict[str, Gauge] = Field(
        default_factory=dict,
        description="[Gauges](../docs/floods.md) by name. With several, each section names its "
        "own. With none there are curves and grades, but no annual probability.",
    )
    dependence: list[Dependence] = Field(
        default=[],
        description="For [a ring between two rivers](../docs/floods.md#two-rivers). Without it, "
        "one flood is equally rare at all gauges of a ring.",
    )
    mechanisms: Annotated[dict[str, MechanismOptions], BeforeValidator(fill_empty_options)] = Field(
        default_factory=lambda: dict.fromkeys(USUAL, MechanismOptions()),
        description="Those listed are assessed; by default `overtopping`, `piping`, "
        "`inner_slope` and `outer_slope`. There are also `exit_gradient`, "
        "`grass_overflow`, `toe_wall_sliding`, `toe_wall_overturning`, those of "
        "[revetments, dunes and structures](../docs/mechanisms.md), "
        "[`breach`](../docs/breach.md) and [your own](../docs/own-mechanisms.md). "
        "Their pages give any further keys. A block may be empty.",
    )
    fault_tree: FaultTree | None = Field(
        default=None,
        description="The [combinations](#trees) that fail a section; by default any mechanism.",
    )
    dutch_rules: DutchRules | None = Field(
        default=None,
        description="Adds the [Dutch semi-probabilistic "
        "result](../docs/vrtool.md#the-dutch-rules).",
    )
    ageing: Ageing | None = Field(
        default=None, description="Adds the sections with [aged soil](../docs/methods.md#ageing)."
    )
    return_periods: list[Annotated[float, Field(gt=1, le=1e6)]] = Field(
        default=[], description="In years. Adds each section's result in those floods."
    )
    system: System = Field(
        default_factory=System, description="How the sections are combined into a ring."
    )
    grades: Grades = Field(default_factory=Grades, description="The limits of the grades.")
    hindcast: Hindcast | None = Field(
        default=None,
        description="A flood that the ring held. The model is compared with it, not fitted to it.",
    )
    evidence: Evidence | None = Field(
        default=None,
        description="Lets [history and monitoring](../docs/evidence.md) update the result; may be "
        "`{}`.",
    )
    varies_by_flood: list[str] = Field(
        default=VARYING,
        description="The parameters about which a survived flood [teaches "
        "nothing](../docs/evidence.md#what-is-learnt).",
    )
    flooding: Flooding | None = Field(
        default=None,
        description="Simulates [the flood behind each breach](../docs/flooding.md), for its damage "
        "and its deaths.",
    )
    currency: str = Field(
        default="EUR",
        min_length=1,
        max_length=20,
        description="The name of the money in the tables.",
    )
    standard: Standard | None = Field(
        default=None, description="Adds [a verdict](../docs/decisions.md#risk-and-the-standard)."
    )
    strengthening: Strengthening | None = Field(
        default=None,
        description="Asks for [plans](../docs/decisions.md#strengthening); may be `{}`.",
    )
    future: Future | None = Field(
        default=None,
        description="Asks for [the years ahead](../docs/decisions.md#the-years-ahead).",
    )
    units: Literal["si", "us"] = Field(
        default="si",
        description="Of [the report, its figures and printed output](../docs/report.md#us-units). "
        "The result tables stay in SI.",
    )
    report: Report = Field(
        default_factory=Report, description="The report's title block and pages."
    )

    @field_validator("units", mode="before")
    @classmethod
    def in_any_case(cls, given: Any) -> Any:
        return given.lower() if isinstance(given, str) else given

    @field_validator("dependence")
    @classmethod
    def of_listed_gauges(cls, entries: list[Dependence], info: ValidationInfo) -> Any:
        if "gauges" in info.data:
            check_entries(entries, info.data["gauges"])
        return entries

    @field_validator("future")
    @classmethod
    def with_these_gauges(cls, future: Future | None, info: ValidationInfo) -> Any:
        if future and info.data.get("gauges"):
            future.check_gauges(info.data["gauges"])
        return future

    @field_validator("standard")
    @classmethod
    def for_listed_mechanisms(cls, standard: Standard | None, info: ValidationInfo) -> Any:
        listed = info.data.get("mechanisms")
        for name in standard.budget.keys() - listed.keys() if standard and listed else ():
            raise ValueError(
                f"'{name}' is not under 'mechanisms'. {suggest(name, listed or ())[:-1]}"
            )
        return standard

    @field_validator("dutch_rules")
    @classmethod
    def with_listed_mechanisms(cls, rules: DutchRules | None, info: ValidationInfo) -> Any:
        listed = info.data.get("mechanisms")
        for name in rules.length_factors.keys() - listed.keys() if rules and listed else ():
            raise ValueError(
                f"'{name}' is not under 'mechanisms'. {suggest(name, listed or ())[:-1]}"
            )
        return rules

    @field_validator("fault_tree")
    @classmethod
    def of_listed_mechanisms(cls, tree: Any, info: ValidationInfo) -> Any:
        if tree is not None and "mechanisms" in info.data:
            check_mechanisms(tree, info.data["mechanisms"])
        return tree

    @field_validator(
        "dutch_rules",
        "return_periods",
        "hindcast",
        "standard",
        "strengthening",
        "future",
        "flooding",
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
        return held and held.model_copy(
            update={"gauge": held.gauge or next(iter(gauges or ()), None)}
        )

    @classmethod
    def part(cls, settings: Mapping[str, Any]) -> "Config":
        """Some keys of a checked configuration, as a rule gets them. It has no others, so a rule
        cannot depend on a key whose change would not run it again."""
        fields: dict[str, Any] = cls.model_fields
        values = {
            k: TypeAdapter(fields[k].annotation).validate_python(v) for k, v in settings.items()
        }
        config = cls.model_construct(**values)
        for key in fields.keys() - values.keys():
            vars(config).pop(key, None)
        return config

    def table_files(self) -> list[Path]:
        """The tables, the alignment and the loggers' files that exist, and what they need of the
        gauges."""
        files = list(self.inputs.files().values())
        if self.inputs.levels.is_file():
            files += [gauge.rating for gauge in self.gauges.values() if gauge.rating]
        if (evidence := getattr(self, "evidence", None)) and evidence.piezometers:
            files += [logger.file for logger in evidence.loggers]
            files += [gauge.file for gauge in self.gauges.values() if not evidence.river]
        return with_companions([*files])
