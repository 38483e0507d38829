"""A fragility curve of one cross-section and one mechanism, as it is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from ringdike.arrays import Array, Floats, Number
from ringdike.model.quantity import Quantity
from ringdike.model.section import Points
from ringdike.support.packed import AsTexts

ASSESSED, NOT_ASSESSED, NOT_APPLICABLE = "assessed", "not assessed", "not applicable"
OTHER_KIND = "other kind"
"""The status of a mechanism that is not for this kind of section, and has no row in the tables."""
Changes = tuple[list[float], list[float]]
Fields = dict[str, tuple[float, float]]
"""By variable, its `rho_x` and its correlation distance."""


def unit_rows(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)


@dataclass(frozen=True)
class Exit:
    """Where water comes out: so far behind the inner toe, in ground at this level."""

    distance: float
    level: float
    cover: float


@dataclass(frozen=True)
class Details:
    """What a drawing of one mechanism at one level shows."""

    slip: Points = ()
    river_level: float = 0.0
    trapped_level: float | None = None
    hours_after_peak: float | None = None
    phreatic_line: Points = ()
    aquifer_head: Points = ()
    equipotentials: tuple[Points, ...] = ()
    flow_lines: tuple[Points, ...] = ()
    scoured_profile: Points = ()
    exit: Exit | None = None


def points(line: ArrayLike) -> Points:
    """To the centimetre."""
    return tuple(map(tuple, np.asarray(line, dtype=float).round(2).tolist()))


@dataclass(frozen=True)
class Stage:
    """The curve of an event that goes further than first damage, by as much as `value` says."""

    value: float
    levels: Floats
    beta: Floats
    alpha: Floats
    design_values: Floats
    fields: Fields
    left: Floats = field(default_factory=lambda: np.zeros(0))
    """For slips, the level that the dike still holds after the likeliest of them."""


@dataclass(frozen=True)
class Growth:
    """In each stage a pipe grows through within so many hours. `duration` is the section's own."""

    stages: list[Stage]
    duration: Quantity | None = None


@dataclass(frozen=True)
class Slips:
    """In each stage a slip leaves a dike that holds less than that level; the last is the crest.

    At the levels of first damage, `river` is where the river stands when the slope slides, and
    `left` what the likeliest slip leaves. The repair takes so many flood `seasons`.
    """

    stages: list[Stage]
    river: Floats
    left: Floats
    seasons: float


@dataclass(frozen=True)
class Curve:
    """One entry per level; `alpha` and `design_values` have one column per random variable."""

    levels: Floats
    beta: Floats
    alpha: Floats
    design_values: Floats
    safety_factor: Floats
    error: Floats
    rho_x: Floats
    distance: Floats
    variables: list[str]
    methods: list[str]
    details: Annotated[Sequence[Details], AsTexts(Details)] = field(default_factory=list)
    changes: dict[str, Changes] = field(default_factory=dict)
    """By input, the change in β when it is lowered and when it is raised."""
    anew: tuple[str, ...] = ()
    """The variables that each flood draws anew, besides those that the configuration lists."""
    growth: Growth | None = None
    slips: Slips | None = None
    """With either, this curve is of first damage, and they lead on to a breach."""

    @property
    def fields(self) -> Fields:
        pairs = zip(self.rho_x.tolist(), self.distance.tolist(), strict=True)
        return dict(zip(self.variables, pairs, strict=True))

    def beta_at(self, level: Number) -> Number:
        """Linear between levels and constant beyond them."""
        return np.interp(level, self.levels, self.beta)

    def at(self, levels: Array, values: Array) -> Array:
        """`values`, which have a row per level of the curve, interpolated likewise."""
        if values.ndim == 1:
            return np.interp(levels, self.levels, values)
        place = np.interp(levels, self.levels, np.arange(len(self.levels)))
        below = np.minimum(place.astype(int), len(self.levels) - 2)
        return values[below] + (place - below)[:, None] * (values[below + 1] - values[below])

    def exit_at(self, level: float) -> Exit | None:
        """At the nearest of its levels."""
        nearest = int(np.abs(self.levels - level).argmin())
        return self.details[nearest].exit if self.details else None

    def safety_factor_at(self, level: float) -> float:
        """Its reciprocal is interpolated, since the load grows about linearly with the level."""
        with np.errstate(divide="ignore"):
            return float(1 / np.interp(level, self.levels, 1 / self.safety_factor))


@dataclass(frozen=True)
class Branch:
    """One scenario of a group, with its curve unless the mechanism cannot occur in it."""

    group: str
    name: str
    probability: float
    curve: Curve | None


@dataclass(frozen=True)
class Outcome:
    """What became of one mechanism at one section: a curve, or the reason why there is none.

    With scenarios, `curve` is the mixture of the `branches`. `renewed` marks a mechanism that the
    weather decides, so that surviving one flood says little about the next.
    """

    status: str
    curve: Curve | None = None
    notes: list[str] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)
    renewed: bool = False

    def without_drawings(self) -> "Outcome":
        """Slip surfaces and flow nets take most of the room, and only the report needs them."""

        def bare(curve: Curve | None) -> Curve | None:
            if curve and curve.details and not curve.details[0].exit:
                return replace(curve, details=[])
            return curve

        branches = [replace(branch, curve=bare(branch.curve)) for branch in self.branches]
        return replace(self, curve=bare(self.curve), branches=branches)

    @property
    def curves(self) -> list[Curve]:
        """Of each scenario in which it can occur, or else the one."""
        found = [branch.curve for branch in self.branches] or [self.curve]
        return [curve for curve in found if curve]

    @property
    def likeliest(self) -> Curve | None:
        """With scenarios, the curve of the likeliest in which the mechanism can occur."""
        branches = [branch for branch in self.branches if branch.curve]
        return max(branches, key=lambda b: b.probability).curve if branches else self.curve


Outcomes = Mapping[str, Outcome]
"""Of one section, by mechanism."""


@dataclass(frozen=True)
class Aged:
    """One mechanism after so many years."""

    mechanism: str
    years: float
    curve: Curve | None
    notes: list[str]


@dataclass(frozen=True)
class Tried:
    """A section after one measure: the work per metre, and the mechanisms computed again."""

    amounts: dict[str, float]
    mechanisms: dict[str, Outcome]
