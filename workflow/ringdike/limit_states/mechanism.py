"""What a failure mechanism is: variables and a limit state."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData
from ringdike.model.curve import Details
from ringdike.model.quantity import Input, Quantity, random_model
from ringdike.model.section import Section
from ringdike.model.surface import as_drawn
from ringdike.model.traits import FOLLOW, Traits
from ringdike.model.works import Berm, Wells, Work
from ringdike.reliability.problem import Problem, RandomModel, Values

Options = Mapping[str, Any]
"""A mechanism's block of the configuration."""
Cases = Sequence[tuple[Values, float]]
"""Each with a value for every input, and a water level."""
LEAVES_BELOW = "leaves_below"
"""The option by which only such damage counts as leaves a dike that holds less than this level."""


@dataclass(frozen=True)
class Choice:
    """A key in the mechanism's block of the configuration. Its default gives its type."""

    default: str | float | bool
    meaning: str = ""
    allowed: tuple[str, ...] = ()
    low: float | None = None
    high: float | None = None


class Mechanism:
    """One way in which a section fails. A subclass gives `parameters` and `limit_state`."""

    parameters: ClassVar[Mapping[str, Input]] = {}
    choices: ClassVar[Mapping[str, Choice | tuple[str, ...]]] = {}
    """Its keys in the configuration. A tuple holds the words allowed, with the default first."""
    honours: ClassVar[tuple[type[Work], ...]] = ()
    """The works that it takes into account. If there are any, its row names the others."""
    traits: ClassVar[Traits] = Traits()
    kinds: ClassVar[tuple[str, ...]] = ("dike",)
    scenarios: ClassVar[tuple[str, ...]] = ("subsoil",)
    """On which it depends: subsoil, wind or both. With the wind alone, each year is a new draw."""
    anew: tuple[str, ...] = ()
    """Its inputs that belong to one flood or storm, whatever `varies_by_flood` lists."""
    place: ClassVar[float] = np.inf
    """In the tables. Those without one follow in the order of the configuration."""
    breach_inputs: ClassVar[tuple[str, ...]] = ()
    """What it needs to be followed from first damage to a breach."""
    optional_breach_inputs: ClassVar[tuple[str, ...]] = ()
    resolved_beta: float = np.inf
    """Beyond this its approximations do not hold, and its curve gives a bound."""
    feels_overflow: ClassVar[bool] = True
    """Whether a river above the crest loads it more than one at the crest."""
    cut_sets: Sequence[Sequence[int]] | None = None

    def __init__(self, section: Section, options: Options | None = None) -> None:
        names = self._declare(section, options)
        if missing := [name for name in names if name not in section.quantities]:
            raise MissingData(f"no value for {', '.join(missing)}")
        self.quantities = {name: section.quantities[name] for name in names}
        self.section = as_drawn(section)
        if self.honours:
            self.warnings += filter(None, map(self._without_credit, section.works))

    def _declare(self, section: Section, options: Options | None) -> list[str]:
        self.section = self.given_section = section
        defaults = {key: choice.default for key, choice in self.all_choices().items()}
        self.options: dict[str, Any] = defaults | dict(options or {})
        self.warnings: list[str] = []
        return list(dict.fromkeys(self.needs()))

    def _without_credit(self, work: type[Work]) -> str:
        """Why a work of the section does not count, if so."""
        lacking = {Wells: "well_efficiency", Berm: "berm_thickness_m"}.get(work)
        if work not in self.honours:
            return f"{work.label} gets no credit, since this model has no method for it"
        if lacking and not self.given(lacking):
            return f"{work.label} gets no credit without {lacking}"
        if work.first_parameter() not in self.quantities:
            return f"{work.label} gets no credit, since it changes nothing that this model reads"
        return ""

    @classmethod
    def reads(cls, section: Section, options: Options) -> list[str]:
        """The quantities that it would read, given or not, found without computing anything."""
        own = object.__new__(cls.chosen_by(options))
        names, later = own._declare(section, options), own.breach_inputs
        if options.get(FOLLOW) and len(own.given(*later)) == len(later):
            names += own.given(*later, *own.optional_breach_inputs)
        return names

    @classmethod
    def all_choices(cls) -> dict[str, Choice]:
        return {
            key: Choice(own[0], allowed=tuple(own)) if isinstance(own, Sequence) else own
            for key, own in cls.choices.items()
        }

    @classmethod
    def faulty_choices(cls, options: Options) -> dict[str, str]:
        """By key, why its value does not go with the others."""
        return {}

    @classmethod
    def idle_choices(cls, options: Options) -> dict[str, str]:
        """By key, why the others leave its value unused."""
        return {}

    @classmethod
    def chosen_by(cls, options: Options) -> type["Mechanism"]:
        """The class for these options, where each of its models has its own."""
        return cls

    @classmethod
    def traits_with(cls, options: Options) -> Traits:
        return cls.chosen_by(options).traits

    @classmethod
    def for_section(cls, section: Section, options: Options) -> "Mechanism":
        return cls.chosen_by(options)(section, options)

    def needs(self) -> list[str]:
        """The names of the section's quantities that the limit state reads."""
        return [n for n, own in self.parameters.items() if not own.optional or self.given(n)]

    def limit_state(self, x: Values, level: Array) -> Number:
        """Negative on failure. A list means that all of its conditions must fail."""
        raise NotImplementedError

    def safety_factor(self, x: Values, level: Array) -> Number:
        """Resistance over load, where the mechanism has such a ratio."""
        return np.nan

    def corners(self) -> list[float]:
        """Levels at which the curve turns sharply."""
        return []

    def own_levels(self) -> list[float]:
        """Levels that the curve must have, which may lie below the land or far above the crest."""
        return []

    def prepare(self, levels: Array) -> None:
        """Work that must precede the first use of these levels."""

    def held(self) -> list[str]:
        """The inputs that shape its prepared work, so that other values in `x` do not tell all."""
        return []

    def margins_with(self, changed: Values, cases: Cases) -> list[float]:
        """The limit state in each case, had it been prepared with these `held` inputs changed."""
        raise NotImplementedError

    def prepared_with(self, changed: Mapping[str, Quantity], levels: Array) -> "Mechanism | None":
        """The same on the same drawing, with other quantities and for some of its levels, if that
        is quicker than to build it anew."""
        return None

    def details(self, level: float) -> Details:
        """What a drawing of the mechanism at this level needs."""
        return Details()

    def in_time(self) -> "Mechanism | None":
        """If a breach takes time: the same, failing only within the hours of `HIGH_WATER`."""
        return None

    def level_held(self, details: Details) -> float:
        """If a breach depends on what is left: the level that the dike holds after this damage."""
        raise NotImplementedError

    def river_at_failure(self, level: float) -> float:
        """In or after a flood with this peak."""
        return level

    def given(self, *names: str) -> list[str]:
        """Those of the optional quantities that the section has."""
        return [name for name in names if name in self.section.quantities]

    def require_ground(self) -> None:
        if self.section.body_soil is None:
            raise MissingData("no soil for the dike's body")
        if not self.section.strata:
            raise MissingData("no subsoil")

    def warn_of_unused_spread(self, *names: str) -> None:
        for name in names:
            if name in self.quantities and self.quantities[name].sd:
                self.warnings.append(f"{name} is taken at its median; its spread is not used")

    @property
    def model(self) -> RandomModel:
        return random_model(self.quantities, self.section.correlations)

    def medians(self) -> dict[str, float]:
        model = self.model
        return {k: float(v) for k, v in model.values(np.zeros(model.dimension)).items()}

    def problem(self, levels: Array) -> Problem:
        """The reliability problem at each of these water levels."""
        return Problem(
            self.model,
            lambda x, member: self.limit_state(x, levels[member]),
            len(levels),
            self.cut_sets,
        )


def ratio(resistance: Number, load: Number) -> Number:
    """A safety factor, infinite without load."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(load > 0, np.divide(resistance, load), np.inf)
