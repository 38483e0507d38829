"""The mechanisms' blocks of the configuration."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
    with_config,
)
from pydantic.json_schema import SkipJsonSchema
from typing_extensions import TypedDict  # comes with pydantic

from ringdike.errors import InputError, suggest
from ringdike.inputs.config_options import Options, Positive
from ringdike.inputs.config_trees import EventTree
from ringdike.mechanisms.registry import built_in, declared

Refinement = Annotated[float, Field(ge=0.5, le=4)]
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
_TAKEN = ("all", "any", "combined", "ring", "probability", "gauge_level_m")


class LengthEffect(Options):
    """A length L counts as 1 + a·L/b independent cross-sections."""

    a: float = Field(gt=0, le=1, description="The share of the length that is sensitive.")
    b_m: Positive = Field(description="The length of an independent stretch.")


class MechanismOptions(Options):
    """What every mechanism accepts."""

    breach_probability: float = Field(
        default=1.0,
        gt=0,
        le=1,
        description="The [probability that this failure floods the "
        "ring](../docs/methods.md#from-failure-to-flooding).",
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
    kinds: list[Annotated[str, Field(pattern=r"^[a-z0-9_]+$")]] | None = Field(
        default=None,
        description="The kinds of section that it applies to, such as `[dike, wall]`; by "
        "default the mechanism's own.",
    )

    @field_validator("event_tree")
    @classmethod
    def alone(cls, tree: Any, info: ValidationInfo) -> Any:
        if tree is not None and info.data.get("breach_probability", 1) != 1:
            raise ValueError("it gives the breach probability, so leave 'breach_probability' out")
        return tree


class Overtopping(MechanismOptions):
    """Overflow and wave overtopping."""


class Piping(MechanismOptions):
    """Uplift, heave and backward erosion."""

    model: Literal["sellmeijer2011", "blanket", "bligh", "lane", "sellmeijer1988", "usace"] = Field(
        default="sellmeijer2011", description="The rule for backward erosion."
    )


class Slope(MechanismOptions):
    """Sliding of a slope."""

    pore_pressure: Literal["finite_elements", "simple_lines"] = Field(
        default="finite_elements",
        description="Simple lines are for [screening](../docs/methods.md#pore-pressure).",
    )
    refinement: Refinement = Field(
        default=1.0,
        description="Of the mesh and the time steps. Twice as much gives about four times the "
        "nodes.",
    )
    equilibrium: Literal["ordinary", "bishop", "spencer", "morgenstern_price", "uplift_van"] = (
        Field(default="bishop", description="The [method of slices](../docs/slope.md).")
    )
    shape: Literal["circle", "polyline"] = Field(
        default="circle", description="A polyline needs `spencer` or `morgenstern_price`."
    )
    reach_crest: bool = Field(
        default=False, description="Only a slip that takes part of the crest counts."
    )
    min_depth_m: float = Field(
        default=0.0, ge=0, le=20, description="Only a slip this deep counts."
    )

    @field_validator("shape")
    @classmethod
    def fits_the_method(cls, shape: str, info: ValidationInfo) -> str:
        method = info.data.get("equilibrium", "spencer")
        if shape == "polyline" and method not in ("spencer", "morgenstern_price"):
            raise ValueError("a polyline needs 'equilibrium: spencer' or 'morgenstern_price'")
        return shape


class ExitGradient(MechanismOptions):
    """Seepage that leaves the landside too steeply."""

    exits: Literal["all", "slope"] = Field(
        default="all", description="With `slope`, only water that leaves the dike's body counts."
    )
    refinement: Refinement = Field(default=1.0, description="As for the slopes.")


class Other(MechanismOptions):
    """A further built-in mechanism, or one of the user's own. Its class names its other keys."""

    model_config = ConfigDict(extra="allow")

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

    @model_validator(mode="after")
    def defined_once(self) -> "Other":
        if bool(self.resistance) != bool(self.load):
            raise ValueError("give both 'resistance' and 'load'")
        if sum(map(bool, (self.limit_state, self.load, self.python, self.curves_only))) > 1:
            raise ValueError("keep one of 'limit_state', 'resistance', 'python' and 'curves_only'")
        return self


@with_config(ConfigDict(extra="allow"))
class Mechanisms(TypedDict, total=False, extra_items=Other):  # type: ignore[call-arg]
    """The mechanisms to assess, each with its options."""

    overtopping: Overtopping
    piping: Piping
    inner_slope: Slope
    outer_slope: Slope
    exit_gradient: ExitGradient


def fill_empty_options(listed: Any) -> Any:
    if isinstance(listed, list) and all(isinstance(name, str) for name in listed):
        listed = dict.fromkeys(listed)
    if listed == {}:
        raise ValueError("no mechanism is listed; leave the key out to assess the usual four")
    if isinstance(listed, dict):
        return {name: {} if options is None else options for name, options in listed.items()}
    return listed


def faults(name: str, options: Other) -> Mapping[str, tuple[str, str]]:
    """A message and a remedy for each faulty key of the block; under "" for the block itself."""
    own = options.limit_state or options.load or options.python or options.curves_only
    known = built_in() - {"sand_boil"}
    if not own and name not in known:
        how = "For your own, give 'limit_state', 'python' or 'curves_only'."
        return {"": (f"unknown mechanism '{name}'", f"{suggest(name, known)} {how}")}
    if own and (name in built_in() or name in _TAKEN or not re.fullmatch(r"[a-z][a-z0-9_]*", name)):
        remedy = "Choose a new name of lower-case letters, digits and underscores."
        return {"": (f"'{name}' cannot name a mechanism of your own", remedy)}
    try:
        mechanism = declared(name, options.model_dump(mode="json"))
    except InputError as error:
        return {"": (f"'mechanisms.{name}': {error}", "")}
    choices, found = mechanism.choices if mechanism else {}, {}
    for key, value in (options.model_extra or {}).items():
        if key not in choices:
            keys = [*choices, *(key for key in Other.model_fields if key != "folder")]
            found[key] = f"unknown key 'mechanisms.{name}.{key}'", suggest(key, keys)
        elif value not in choices[key]:
            found[key] = (
                f"'mechanisms.{name}.{key}' is '{value}'",
                suggest(str(value), choices[key]),
            )
    return found
