"""The configuration's blocks for decisions: the standard, strengthening and the years ahead."""

from typing import Annotated

from pydantic import Field, field_validator

from ringdike.config.options import Options, Positive, Probability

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
    settlement_m_per_year: float = Field(
        default=0.0,
        ge=0,
        le=0.1,
        description="It counts for the mechanisms that go over the crest.",
    )
    ageing: bool = Field(default=True, description="Whether the soil ages too.")


class Future(Options):
    start_year: int = Field(ge=1900, le=2200, description="The year of the assessment.")
    years: int = Field(default=50, ge=1, le=300, description="How far to look ahead.")
    scenarios: dict[str, Scenario] = Field(
        min_length=1, max_length=8, description="Up to eight, by name."
    )
