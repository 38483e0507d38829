"""What the mechanisms know about one section.

This is the content of a section's file, whose checksum decides whether the section is computed
again. It therefore holds physics only: no gauge, chainage, length, source or row number.
"""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby, pairwise, takewhile
from typing import Literal

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.model.quantity import Quantity
from ringdike.model.works import WORKS, Work

Points = tuple[tuple[float, float], ...]
TOE_GRADIENT = 0.1
"""Ground flatter than this is no longer the dike's slope."""


@lru_cache(maxsize=64)
def _columns(points: Points) -> tuple[Array, Array]:
    x, z = np.array(points, dtype=float).T.copy()
    return x, z


@dataclass(frozen=True)
class Profile:
    """The ground surface, river on the left. x never decreases; a repeated x is a wall."""

    points: Points
    outer_toe: float
    outer_crest: float
    inner_crest: float
    inner_toe: float

    @property
    def line(self) -> Array:
        return np.array(self.points, dtype=float)

    @property
    def base_width(self) -> float:
        return self.inner_toe - self.outer_toe

    @property
    def crest_width(self) -> float:
        return self.inner_crest - self.outer_crest

    def level_at(self, x: Number) -> Number:
        return np.interp(x, *_columns(self.points))

    def between(self, left: float, right: float) -> Array:
        """The line, cut off or continued level to reach these ends."""
        line, ends = self.line, np.c_[[left, right], self.level_at([left, right])]
        return np.r_[ends[:1], line[(line[:, 0] > left) & (line[:, 0] < right)], ends[1:]]

    def waterline(self, level: float) -> float:
        """The x at which a river at this level meets the outer slope."""
        for (x0, z0), (x1, z1) in pairwise(self.points):
            if x0 >= self.outer_toe and z1 >= level:
                return x0 if z0 >= level else x0 + (x1 - x0) * (level - z0) / (z1 - z0)
        return self.outer_crest


@dataclass(frozen=True)
class Stratum:
    """A layer of soil, as thick as the quantity named `thickness`. The first starts at land level.

    With a `top` it starts at that line of the cross-section instead, and the stratum above it
    reaches down to there.
    """

    soil: str
    role: Literal["cover", "aquifer"]
    thickness: str
    top: Points = ()


@dataclass(frozen=True)
class BodyZone:
    """Below this line, and as far as it runs, the dike's body is of another soil."""

    soil: str
    top: Points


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

    points: Points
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
    discharges: Points = ()
    """Water levels with the river's discharge."""
    zones: tuple[BodyZone, ...] = ()
    """The highest first."""
    hinterland_end: Literal["open", "blocked"] | None = None
    """Whether water can leave the aquifer there. It can, unless the assessor says otherwise."""

    def given(self, scenario: Scenario) -> "Section":
        strata = scenario.strata if scenario.kind == "subsoil" else self.strata
        return replace(self, strata=strata, quantities=self.quantities | scenario.quantities)

    def having(self, quantities: dict[str, Quantity]) -> "Section":
        return replace(self, quantities=self.quantities | quantities)

    def strata_of(self, role: str) -> list[Stratum]:
        return [stratum for stratum in self.strata if stratum.role == role]

    @property
    def covers(self) -> list[Stratum]:
        """Those above the first aquifer."""
        return list(takewhile(lambda stratum: stratum.role == "cover", self.strata))

    @property
    def aquifers(self) -> list[range]:
        """Top down, each as the numbers of its strata: those that touch act as one."""
        runs = groupby(range(len(self.strata)), lambda i: self.strata[i].role)
        found = [list(numbers) for role, numbers in runs if role == "aquifer"]
        return [range(numbers[0], numbers[-1] + 1) for numbers in found]

    @property
    def soils(self) -> list[str]:
        """Of the body, of each stratum and of each zone."""
        return [str(self.body_soil), *(s.soil for s in self.strata), *(z.soil for z in self.zones)]

    @property
    def works(self) -> list[type[Work]]:
        return [work for work in WORKS if work.is_among(self.quantities)]

    @property
    def outer_slope(self) -> float:
        """Horizontal metres per metre of rise, from the outer toe to the crest."""
        return self._slope(self.profile.outer_toe, self.profile.outer_crest)

    @property
    def inner_slope(self) -> float:
        return self._slope(self.profile.inner_toe, self.profile.inner_crest)

    def _slope(self, toe: float, edge: float) -> float:
        run = abs(edge - toe)
        return float(run / (self.crest - self.profile.level_at(toe))) if run else 0.0
