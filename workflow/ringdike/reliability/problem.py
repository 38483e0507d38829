"""A batch of reliability problems that share their variables and limit state."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ringdike.arrays import Array, Indices, Number
from ringdike.errors import InputError
from ringdike.reliability.correlation import Correlation, mixing_matrix
from ringdike.reliability.distributions import Distribution

Values = Mapping[str, Number]

NEGLIGIBLE_SHARE = 1e-4


class LimitStateError(InputError):
    """The limit state gave NaN, which must never be read as safe."""


@dataclass(frozen=True)
class RandomModel:
    """Named random variables, with the constants that the limit state also needs."""

    variables: Mapping[str, Distribution]
    constants: Mapping[str, float] = field(default_factory=dict)
    correlation: Correlation = field(default_factory=dict)
    _mixing: Array | None = field(init=False, default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.correlation:
            object.__setattr__(self, "_mixing", mixing_matrix(self.variables, self.correlation))

    @property
    def dimension(self) -> int:
        return len(self.variables)

    def values(self, u: Array) -> dict[str, Number]:
        """The physical values at points `u` (n, dimension) of standard normal space."""
        if self._mixing is not None:
            u = u @ self._mixing
        random = {
            name: distribution.from_normal(u[..., i])
            for i, (name, distribution) in enumerate(self.variables.items())
        }
        return {**self.constants, **random}


class Costly(list[Callable[[], Array]]):
    """So many conditions that are computed on demand. `find` takes their numbers, shaped
    (conditions, points) or (conditions, 1), and gives the value of each at its point."""

    def __init__(self, count: int, find: Callable[[Indices], Array]) -> None:
        def row(number: int) -> Array:
            return find(np.array([[number]]))[0]

        super().__init__(partial(row, i) for i in range(count))
        self.find = find


def _chosen(given: Number, cut_set: Sequence[int] | Indices | None, count: int) -> Array:
    rows = given if isinstance(given, list | tuple) else [given]
    numbers = np.asarray(range(len(rows)) if cut_set is None else cut_set)
    if isinstance(rows, Costly):
        return rows.find(numbers.reshape(len(numbers), -1))
    if numbers.ndim > 1:
        needed, places = np.unique(numbers, return_inverse=True)
        return _chosen(rows, needed, count)[places, np.arange(count)]
    z = np.empty((len(numbers), count))
    for i, number in enumerate(numbers.tolist()):
        z[i] = rows[number]() if callable(rows[number]) else rows[number]
    return z


@dataclass
class Problem:
    """`limit_state(values, member)` is negative on failure; `member` says, for each point,
    to which of the `size` problems of the batch it belongs.

    A limit state may return a list of conditions. It then fails when all conditions of any one of
    the `cut_sets` are negative; without cut sets, when all conditions are. A costly condition may
    be listed as a function without arguments, which is called only when that condition is needed.
    """

    model: RandomModel
    limit_state: Callable[[Values, Indices], Number]
    size: int = 1
    cut_sets: Sequence[Sequence[int]] | None = None
    starts: Mapping[int, Array] = field(default_factory=dict)
    """By cut set, a guess at each member's design point."""
    calls: Indices = field(init=False)

    def __post_init__(self) -> None:
        self.calls = np.zeros(self.size, dtype=np.int64)

    def conditions(
        self,
        u: Array,
        member: Indices,
        cut_set: Sequence[int] | Indices | None = None,
        *,
        strict: bool = True,
    ) -> Array:
        """The conditions, all or those of one cut set, shaped (conditions, points). A `cut_set`
        of that shape gives each point its own.

        NaN is an error. A caller that probes remote points turns `strict` off, gets the NaN, and
        must then show that it cannot matter.
        """
        self.calls += np.bincount(member, minlength=self.size)
        with np.errstate(all="ignore"):
            values = self.model.values(u)
            z = _chosen(self.limit_state(values, member), cut_set, len(member))
        if strict and np.isnan(z).any():
            at = int(np.isnan(z).any(axis=0).argmax())
            inputs = ", ".join(
                f"{name} = {np.broadcast_to(value, member.shape)[at]:.6g}"
                for name, value in values.items()
            )
            raise LimitStateError(
                f"The limit state is not a number at {inputs}. "
                "Give these variables distributions that stay within the range of the formula."
            )
        return np.maximum(np.minimum(z, 1e100, out=z), -1e100, out=z)

    def cut_set_margins(self, u: Array, member: Indices, *, strict: bool = True) -> Array:
        """The limit state of each cut set, shaped (cut sets, points)."""
        z = self.conditions(u, member, strict=strict)
        if self.cut_sets is None:
            return z.max(axis=0, keepdims=True)
        if all(len(cut_set) == 1 for cut_set in self.cut_sets):
            return z[[cut_set[0] for cut_set in self.cut_sets]]
        return np.array([z[list(cut_set)].max(axis=0) for cut_set in self.cut_sets])

    def margin(self, u: Array, member: Indices, *, strict: bool = True) -> Array:
        """The limit state of the whole system at every point."""
        return self.cut_set_margins(u, member, strict=strict).min(axis=0)

    def sides(self) -> Array:
        """For each member −1 if it fails at the medians, else +1."""
        origin = np.zeros((self.size, self.model.dimension))
        return np.where(self.margin(origin, np.arange(self.size)) < 0, -1.0, 1.0)


def oriented(margin: Array, side: Number) -> Array:
    """Negative on failure where `side` is +1, and on survival, which includes zero, where −1."""
    return np.where(side > 0, margin, -margin - 1e-300)


@dataclass(frozen=True)
class Event:
    """The failure (`side` +1) or the survival (−1) of one member. Samplers go after the rarer."""

    problem: Problem
    member: int
    side: float

    @property
    def dimension(self) -> int:
        return self.problem.model.dimension

    @property
    def calls(self) -> int:
        return int(self.problem.calls[self.member])

    def margin(self, u: Array, *, strict: bool = True) -> Array:
        """Negative where the event occurs."""
        member = np.full(len(u), self.member)
        return oriented(self.problem.margin(u, member, strict=strict), self.side)

    def refuse_undefined(self, u: Array, mass: Array, probability: float) -> None:
        """Raise the error for the NaN at `u`, unless their mass is too small to move the result."""
        if mass.sum() > NEGLIGIBLE_SHARE * probability:
            self.margin(u[[mass.argmax()]])
