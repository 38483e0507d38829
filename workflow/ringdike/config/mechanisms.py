"""The mechanisms' blocks of the configuration."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, ValidationInfo, field_validator, model_validator
from pydantic.json_schema import SkipJsonSchema

from ringdike.config.options import Options, Positive
from ringdike.config.trees import EventTree
from ringdike.model.traits import FOLLOW
from ringdike.model.trees import event_paths, open_to_breach

Method = Literal[
    "auto",
    "fosm",
    "form",
    "sorm",
    "monte_carlo",
    "latin_hypercube",
    "importance_sampling",
    "directional_sampling",
    "subset_simulation",
    "numerical_integration",
]


class LengthEffect(Options):
    """A length L counts as 1 + a·L/b independent cross-sections."""

    a: float = Field(gt=0, le=1, description="The share of the length that is sensitive.")
    b_m: Positive = Field(description="The length of an independent stretch.")


class MechanismOptions(Options):
    """What every mechanism accepts. Its class names its further keys."""

    model_config = ConfigDict(extra="allow")

    breach_probability: float | None = Field(
        default=None,
        gt=0,
        le=1,
        description="The [probability that this failure floods the "
        "ring](../docs/first-damage.md#a-given-probability), drawn once for the whole ring. "
        "It takes the place of `follow_to_breach`.",
    )
    method: Method = Field(default="auto", description="The [solver](../docs/reliability.md).")
    samples: int | None = Field(
        default=None, gt=0, description="By default the solver's own number."
    )
    length_effect: LengthEffect | None = Field(
        default=None,
        description="A length L counts as 1 + a·L/b independent cross-sections, in place of "
        "`correlation.csv`.",
    )
    event_tree: EventTree | None = Field(
        default=None, description="Gives the breach probability by an [event tree](#trees) instead."
    )
    breach_source: str | None = Field(
        default=None,
        description="Who gives the breach probability or the event tree. The report names it.",
    )
    place_m: float = Field(
        default=200.0,
        ge=10,
        le=1e5,
        description="The length of dike for which the events of a tree are [drawn "
        "once](../docs/first-damage.md#events-place-by-place).",
    )
    kinds: list[Annotated[str, Field(pattern=r"^[a-z0-9_]+$")]] | None = Field(
        default=None,
        description="The kinds of section that it applies to, such as `[dike, wall]`; by "
        "default the mechanism's own.",
    )

    limit_state: str | None = Field(
        default=None, description="Your own, as an expression that is negative at failure."
    )
    resistance: str | None = Field(default=None, description="Your own, as two expressions.")
    load: str | None = Field(default=None, description="Your own, as two expressions.")
    python: str | None = Field(
        default=None, pattern=r"^.+:\w+$", description="Your own, as `file.py:Class`."
    )
    curves_only: bool = Field(default=False, description="Your own, as curves in `fragility.csv`.")
    folder: SkipJsonSchema[Path | None] = None

    @field_validator("event_tree")
    @classmethod
    def alone(cls, tree: Any, info: ValidationInfo) -> Any:
        if tree is not None and info.data.get("breach_probability") not in (None, 1):
            raise ValueError("it gives the breach probability, so leave 'breach_probability' out")
        return tree

    @model_validator(mode="after")
    def defined_once(self) -> "MechanismOptions":
        if bool(self.resistance) != bool(self.load):
            raise ValueError("give both 'resistance' and 'load'")
        if sum(map(bool, (self.limit_state, self.load, self.python, self.curves_only))) > 1:
            raise ValueError("keep one of 'limit_state', 'resistance', 'python' and 'curves_only'")
        return self

    @property
    def is_own(self) -> bool:
        return bool(self.limit_state or self.load or self.python or self.curves_only)

    @property
    def breach_chance(self) -> float:
        """As given, or by its event tree."""
        if not self.event_tree:
            return self.breach_probability or 1.0
        return min(sum(p for _, end, p in event_paths(self.event_tree) if end == "breach"), 1.0)

    @property
    def ring_wide_chance(self) -> float:
        """The factor of `breach_chance` that is drawn once for the whole ring."""
        return open_to_breach(self.event_tree) if self.event_tree else self.breach_chance

    @property
    def overrules_following(self) -> bool:
        return self.breach_probability is not None and bool(getattr(self, FOLLOW, False))

    def for_curve(self) -> dict[str, Any]:
        """All on which its fragility curve depends, as its class takes them."""
        later = {"breach_probability", "breach_source", "event_tree", "length_effect", "place_m"}
        options = self.model_dump(mode="json", exclude=later)
        return options | {FOLLOW: False} if self.overrules_following else options


def fill_empty_options(listed: Any) -> Any:
    if isinstance(listed, list) and all(isinstance(name, str) for name in listed):
        listed = dict.fromkeys(listed)
    if listed == {}:
        raise ValueError("no mechanism is listed; leave the key out to assess the usual four")
    if isinstance(listed, dict):
        return {name: {} if options is None else options for name, options in listed.items()}
    return listed
