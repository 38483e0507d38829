"""What the mechanisms know about one section.

This is the content of a section's file, whose checksum decides whether the section is computed
again. It therefore holds physics only: no gauge, chainage, length, source or row number.
"""

import json
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

from ringdike.reliability.distributions import Distribution, Tabulated
from ringdike.reliability.moments import by_moments


@dataclass(frozen=True)
class Quantity:
    """A fixed or uncertain input, in metres, kN, kPa, seconds and degrees.

    Along the dike it is correlated as rho_x + (1 - rho_x) exp(-dx² / distance²). Of its local
    variance, `vertical_share` fluctuates with depth over `vertical_distance`. `shape`, `low` and
    `high` are as in `reliability.moments.by_moments`. The distribution "tabulated" has a
    `table` of values with their probability of non-exceedance.
    """

    mean: float
    sd: float = 0.0
    distribution: str = "lognormal"
    rho_x: float = 1.0
    distance: float = 1.0
    vertical_distance: float = 1.0
    vertical_share: float = 0.0
    shape: float | None = None
    low: float | None = None
    high: float | None = None
    table: tuple[tuple[float, float], ...] = ()

    def random_variable(self) -> Distribution:
        if self.table:
            return Tabulated(*zip(*self.table, strict=True))
        extras = {"shape": self.shape, "low": self.low, "high": self.high}
        return by_moments(self.distribution, self.mean, self.sd, **extras)


@dataclass(frozen=True)
class Profile:
    """The ground surface, river on the left. x never decreases; a repeated x is a wall."""

    points: tuple[tuple[float, float], ...]
    outer_toe: float
    outer_crest: float
    inner_crest: float
    inner_toe: float


@dataclass(frozen=True)
class Stratum:
    """A horizontal layer below land level. Its thickness is the quantity named `thickness`."""

    soil: str
    role: Literal["cover", "aquifer"]
    thickness: str


@dataclass(frozen=True)
class Scenario:
    """One of several possibilities that exclude each other: a subsoil, or a wind direction.

    All sections with the same `group` are in the same scenario at once. A subsoil scenario replaces
    the section's strata; both kinds add to, or replace, its quantities.
    """

    kind: Literal["subsoil", "wind"]
    group: str
    name: str
    probability: float
    strata: tuple[Stratum, ...] = ()
    quantities: dict[str, Quantity] = field(default_factory=dict)


@dataclass(frozen=True)
class GivenCurve:
    """Levels with their β, in place of a mechanism. `variable` names its standard normal quantity.

    A curve for the whole section has a variable of its own, which does not vary along it.
    """

    points: tuple[tuple[float, float], ...]
    variable: str
    whole_section: bool = False


@dataclass(frozen=True)
class Section:
    """One cross-section with its subsoil, top down, and every input that applies to it.

    `quantities` holds parameters under their own name (`fetch_m`), soil properties as
    `<soil>.<property>` and the strata's thicknesses. Two sections that use one name see the same
    random field, and share its common part. `correlations` holds pairs of quantities with their
    correlation at one point. With subsoil scenarios, `strata` are those of the likeliest.
    """

    name: str
    crest: float
    land_level: float
    profile: Profile
    body_soil: str | None
    strata: tuple[Stratum, ...]
    quantities: dict[str, Quantity] = field(default_factory=dict)
    correlations: tuple[tuple[str, str, float], ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    curves: dict[str, GivenCurve] = field(default_factory=dict)
    kind: str = "dike"
    saturated_body_soil: str | None = None
    discharges: tuple[tuple[float, float], ...] = ()
    """Water levels with the river's discharge."""

    def given(self, scenario: Scenario) -> "Section":
        strata = scenario.strata if scenario.kind == "subsoil" else self.strata
        return replace(self, strata=strata, quantities=self.quantities | scenario.quantities)

    def to_dict(self) -> dict[str, Any]:
        return json.loads(json.dumps(asdict(self)))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Section":
        points = tuple((x, z) for x, z in data["profile"]["points"])
        parts: dict[str, Any] = {
            "profile": Profile(**data["profile"] | {"points": points}),
            "correlations": tuple(map(tuple, data.get("correlations", ()))),
            "discharges": tuple(map(tuple, data.get("discharges", ()))),
            "scenarios": tuple(Scenario(**_with_soil(s)) for s in data.get("scenarios", ())),
            "curves": {
                name: GivenCurve(**curve | {"points": tuple(map(tuple, curve["points"]))})
                for name, curve in data.get("curves", {}).items()
            },
        }
        return cls(**_with_soil(data) | parts)


def _with_soil(data: dict[str, Any]) -> dict[str, Any]:
    return data | {
        "strata": tuple(Stratum(**stratum) for stratum in data["strata"]),
        "quantities": {name: quantity_from(q) for name, q in data["quantities"].items()},
    }


def quantity_from(data: dict[str, Any]) -> Quantity:
    return replace(Quantity(**data), table=tuple(map(tuple, data.get("table", ()))))
