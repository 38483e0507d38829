"""The configuration's blocks for decisions: the standard, strengthening and the years ahead."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Literal

from pydantic import Field, field_validator, model_validator

from ringdike.config.gauges import Gauge
from ringdike.config.options import Options, Positive, Probability
from ringdike.errors import Problem, suggest

VARYING = [
    *("wind_speed_m_s", "runup_factor", "water_depth_m", "drawdown_m"),
    *("polder_level_m", "exit_level_m", "flood_duration_h", "overflow_duration_h"),
]


class Standard(Options):
    """The highest annual probability that a ring may have, and each mechanism's share of it."""

    probability: Probability = Field(
        description="The highest annual probability that a ring may have."
    )
    budget: dict[str, Annotated[float, Field(gt=0, le=1)]] = Field(
        default_factory=dict, description="Each mechanism's share of it, such as `{piping: 0.24}`."
    )
    individual_risk: Probability | None = Field(
        default=None, description="The highest annual probability of death."
    )
    status: Literal["adopted", "assumed"] = Field(
        default="assumed",
        description="`adopted` if a law or the authority has set it. Otherwise the report calls "
        "it assumed.",
    )
    source: str = Field(default="", description="Who has set it, or why it was chosen.")

    @field_validator("budget")
    @classmethod
    def within_one(cls, shares: dict[str, float]) -> dict[str, float]:
        if sum(shares.values()) > 1.001:
            raise ValueError(f"the shares sum to {sum(shares.values()):g}; they may not exceed 1")
        return shares


class Strengthening(Options):
    """Asks for plans from the table of measures."""

    budget: Positive | None = Field(default=None, description="The money for each ring.")
    discount_rate: float = Field(
        default=0.03, ge=0, le=0.3, description="For the economic optimum."
    )
    horizon_years: int = Field(default=100, ge=1, le=1000, description="For the economic optimum.")
    negligible_beta: float = Field(
        default=5.0,
        ge=3,
        le=11,
        description="A mechanism above this β at every level is not computed again.",
    )


class Scenario(Options):
    """The same for the whole assessment, and steady over the years."""

    level_rise_m_per_year: float = Field(
        default=0.0, ge=-0.1, le=0.1, description="Of all flood levels."
    )
    discharge_rise_per_year: float = Field(
        default=0.0,
        ge=-0.003,
        le=0.05,
        description="As a share of the first year's discharge: 0.002 is 10% in 50 years. It needs "
        "a gauge with a `rating`, or a river model.",
    )
    discharge_gauges: list[str] = Field(
        default=[], description="Those whose discharge rises; by default all."
    )
    settlement_m_per_year: float = Field(
        default=0.0,
        ge=0,
        le=0.1,
        description="It counts for the mechanisms that go over the crest.",
    )
    ageing: bool = Field(default=True, description="Whether the soil ages too.")

    @model_validator(mode="after")
    def with_a_rise(self) -> "Scenario":
        if self.discharge_gauges and not self.discharge_rise_per_year:
            raise ValueError("discharge_gauges needs a discharge_rise_per_year")
        return self

    def discharge_rise_at(self, gauge: str) -> float:
        return self.discharge_rise_per_year * (gauge in (self.discharge_gauges or [gauge]))


class Future(Options):
    start_year: int = Field(ge=1900, le=2200, description="The year of the assessment.")
    years: int = Field(default=50, ge=1, le=300, description="How far to look ahead.")
    scenarios: dict[str, Scenario] = Field(
        min_length=1, max_length=8, description="Up to eight, by name."
    )

    def unscalable(self, without_rating: Iterable[str]) -> list[Problem]:
        """The scenarios that scale the discharge of one of these gauges."""
        remedy = (
            "Give it a record of discharges and a 'rating', name the other gauges under "
            "discharge_gauges, or use level_rise_m_per_year."
        )
        return [
            Problem(
                f"future.scenarios.{name}.discharge_rise_per_year",
                f"the gauge '{gauge}' has levels only, so it has no discharge to scale",
                remedy,
            )
            for gauge in without_rating
            for name, own in self.scenarios.items()
            if own.discharge_rise_at(gauge)
        ]

    def check_gauges(self, gauges: Mapping[str, Gauge]) -> None:
        for name in (name for own in self.scenarios.values() for name in own.discharge_gauges):
            if name not in gauges:
                raise ValueError(f"there is no gauge '{name}'. {suggest(name, gauges)[:-1]}")
        for name, gauge in gauges.items():
            if gauge.trend_year not in (None, self.start_year):
                raise ValueError(
                    f"its start_year is {self.start_year}, but the gauge '{name}' has the "
                    f"trend_year {gauge.trend_year}. Make them the same"
                )
