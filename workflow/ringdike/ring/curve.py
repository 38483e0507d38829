"""A fragility curve of one cross-section and one mechanism, as it is stored."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from ringdike.arrays import Array, Number

BOIL = "sand_boil"
"""Uplift and heave: stored with the mechanisms, but no failure of the ring."""


def unit_rows(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)


@dataclass(frozen=True)
class Curve:
    """One entry per level; `alpha` and `design_values` have one column per random variable."""

    levels: Array
    beta: Array
    alpha: Array
    design_values: Array
    safety_factor: Array
    error: Array
    rho_x: Array
    distance: Array
    variables: list[str]
    methods: list[str]
    details: list[dict[str, Any]] = field(default_factory=list)
    fixed: dict[str, list[float]] = field(default_factory=dict)
    """For each input without uncertainty, the change in β when it is 10% larger."""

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

    def safety_factor_at(self, level: float) -> float:
        """Its reciprocal is interpolated, since the load grows about linearly with the level."""
        with np.errstate(divide="ignore"):
            return float(1 / np.interp(level, self.levels, 1 / self.safety_factor))

    def to_dict(self) -> dict[str, Any]:
        values = {f.name: getattr(self, f.name) for f in fields(self)}
        return {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in values.items()}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Curve":
        arrays: dict[str, Any] = {
            f.name: np.array(data[f.name], dtype=float) for f in fields(cls) if f.type is Array
        }
        return cls(**data | arrays)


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
            return curve and replace(curve, details=[])

        branches = [replace(branch, curve=bare(branch.curve)) for branch in self.branches]
        return replace(self, curve=bare(self.curve), branches=branches)

    def to_dict(self) -> dict[str, Any]:
        def plain(holder: Outcome | Branch) -> dict[str, Any]:
            return vars(holder) | {"curve": holder.curve and holder.curve.to_dict()}

        return plain(self) | {"branches": list(map(plain, self.branches))}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Outcome":
        def with_curve(holder: dict[str, Any]) -> dict[str, Any]:
            return holder | {"curve": holder["curve"] and Curve.from_dict(holder["curve"])}

        parts: dict[str, Any] = {"branches": [Branch(**with_curve(b)) for b in data["branches"]]}
        return cls(**with_curve(data) | parts)
