"""Piping: water under the dike breaks through the cover and carries the sand away."""

from copy import copy
from dataclasses import replace

import numpy as np

from ringdike.ground import underseepage as rules
from ringdike.ground.pipe_growth import head_to_grow_through
from ringdike.ground.underseepage import WATER_UNIT_WEIGHT
from ringdike.limit_states.mechanism import Choice, Mechanism, Options
from ringdike.limit_states.underseepage import Boil, Check, Underseepage
from ringdike.model.parameters import EROSION, HIGH_WATER
from ringdike.model.surface import EARTHWORKS
from ringdike.model.traits import FOLLOW, Traits
from ringdike.model.works import Cutoff, Wells
from ringdike.response.aquifer import flow_inputs, wall_inputs
from ringdike.response.exits import Exits

_TRAITS = Traits(
    grade_limits=(3.0, 2.0), remedy="seepage control", in_the_ground=True, sign="sand_boil"
)
_TOO_SHORT = "The line of creep is too short for the head, by a rule that has a margin of its own."
_THROUGH = "A pipe has grown back to the river. The dike has yet to sink and breach."


class Usace(Underseepage):
    """The gradient through the cover alone, as in the US Army Corps' EM 1110-2-1913."""

    honours, needs_cover = Boil.honours, True
    traits = replace(
        _TRAITS,
        source="US Army Corps of Engineers, EM 1110-2-1913",
        event="The cover behind the dike first heaves. That is a sand boil, and not yet a breach.",
    )

    def model_needs(self) -> list[str]:
        given = self.given("usace_critical_gradient", "heave_gradient")
        self.critical = (*given, "usace_critical_gradient")[0]
        if self.critical == "heave_gradient":
            self.warnings.append("without usace_critical_gradient, heave_gradient is taken for it")
        return [*self.head_needs(), self.critical]

    def checks(self, exits: Exits) -> list[Check]:
        thickness = exits.cover.holds(lambda own: own.thickness)
        return [(exits.values[self.critical] * thickness, exits.excess_head())]


class Sellmeijer2011(Boil):
    """Uplift and heave and backward erosion."""

    traits = replace(
        _TRAITS,
        source="Uplift, heave, and backward erosion after Sellmeijer and others (2011)",
        event=f"The cover has lifted and the sand heaves. {_THROUGH}",
        conditions=("uplift", "heave", "backward erosion"),
    )
    breach_inputs, optional_breach_inputs = (EROSION,), (HIGH_WATER,)

    def model_needs(self) -> list[str]:
        section = self.given_section
        length = self.given("seepage_length_m") or [*flow_inputs(section), *wall_inputs(section)]
        sand, (low, high) = self.sand_needs(), rules.D70_RANGE
        for name in self.given(*(name for name in sand if name.endswith(".d70"))):
            if not low <= (d70 := round(section.quantities[name].mean, 9)) <= high:
                self.warnings.append(
                    f"a d70 of {1e3 * d70:.3g} mm lies outside the range of Sellmeijer's rule, "
                    f"{1e3 * low:.3f} to {1e3 * high:.3f} mm"
                )
        if self.given("seepage_length_m") and wall_inputs(section):
            self.warnings.append(
                "a wall gets no credit against backward erosion beyond the stated seepage_length_m"
            )
        if Wells.inputs(section.quantities):
            self.warnings.append("wells count against uplift and heave, but not backward erosion")
        return [*super().model_needs(), *length, *sand, *self.given("piping_model_factor")]

    def checks(self, exits: Exits) -> list[Check]:
        x, length, sand = exits.values, exits.seepage_length(), self.sand(exits)
        holds, head = self.erosion(exits, rules.critical_head_sellmeijer_2011(length, *sand))
        if HIGH_WATER in x:
            holds = head_to_grow_through(x[HIGH_WATER], holds, length, *sand[:2], x[EROSION])
        return [*super().checks(exits), (holds, head)]

    def in_time(self) -> Mechanism:
        growing = copy(self)
        growing.quantities = self.quantities | {EROSION: self.section.quantities[EROSION]}
        return growing


class Sellmeijer1988(Underseepage):
    traits = replace(_TRAITS, source="Backward erosion after Sellmeijer (1988)", event=_THROUGH)

    def model_needs(self) -> list[str]:
        return [*self.creep_needs(), *self.sand_needs()]

    def checks(self, exits: Exits) -> list[Check]:
        head = rules.critical_head_sellmeijer_1988(exits.line_of_creep(), *self.sand(exits))
        return [self.erosion(exits, head)]


class Bligh(Underseepage):
    traits = replace(_TRAITS, source="Bligh's creep length", event=_TOO_SHORT)

    def model_needs(self) -> list[str]:
        return [*self.creep_needs(), "creep_factor_bligh"]

    def checks(self, exits: Exits) -> list[Check]:
        head = rules.critical_head_bligh(exits.line_of_creep(), exits.values["creep_factor_bligh"])
        return [self.erosion(exits, head)]


class Lane(Underseepage):
    honours = (*EARTHWORKS, Cutoff)
    traits = replace(_TRAITS, source="Lane (1935)", event=_TOO_SHORT)

    def model_needs(self) -> list[str]:
        section, wall = self.given_section, Cutoff.inputs(self.given_section.quantities)
        if "cutoff_conductivity_m_s" in wall:
            wall += [f"{section.strata[own.start].soil}.conductivity" for own in self.reaching]
        return [*self.creep_needs(), "creep_factor_lane", *wall]

    def checks(self, exits: Exits) -> list[Check]:
        """A cut-off lengthens the line to an exit behind it, by its part below the cover. One that
        leaks counts for no more than the sand that resists as much."""
        x, section, vertical = exits.values, self.section, 0.0
        if wall := Cutoff.of(x):
            at, sand = section.profile.outer_toe + wall.offset, exits.aquifer.strata.start
            below = wall.depth - (section.land_level - exits.ground.borders(at)[sand])
            vertical = 2 * np.maximum(below, 0.0) * ((exits.at > at) | (at < exits.toe))
            if wall.conductivity is not None:
                k = exits.ground.value(section.strata[sand], "conductivity")
                vertical = np.minimum(vertical, wall.THICKNESS * k / wall.conductivity)
        head = rules.critical_head_lane(exits.line_of_creep(), vertical, x["creep_factor_lane"])
        return [self.erosion(exits, head)]


class Blanket(Underseepage):
    """The Chinese code: the weight of cover and berm against the head left under them."""

    honours, needs_cover = Boil.honours, True
    traits = replace(
        _TRAITS,
        source="The blanket model of the Chinese code",
        event="The head under the cover outweighs it. That is a sand boil, and not yet a breach.",
    )

    def model_needs(self) -> list[str]:
        return [*self.weight_needs(), *self.head_needs(), *self.given("uplift_model_factor")]

    def checks(self, exits: Exits) -> list[Check]:
        """The code continues the outer slope down through the cover (GB 50286-98)."""
        depth = self.section.land_level - exits.ground.borders()[exits.aquifer.strata.start]
        head = exits.excess_head(self.section.outer_slope * depth)
        factor = exits.values.get("uplift_model_factor", 1.0)
        return [(factor * exits.cover.holds(lambda own: own.weight), WATER_UNIT_WEIGHT * head)]


MODELS: dict[str, type[Mechanism]] = {
    "sellmeijer2011": Sellmeijer2011,
    "sellmeijer1988": Sellmeijer1988,
    "blanket": Blanket,
    "bligh": Bligh,
    "lane": Lane,
    "usace": Usace,
}


class Piping(Mechanism):
    place = 2
    choices = {
        "model": Choice("sellmeijer2011", "The rule for backward erosion.", (*MODELS,)),
        FOLLOW: Choice(
            False, "A pipe must [grow through](../docs/first-damage.md#piping) within the flood."
        ),
    }

    @classmethod
    def faulty_choices(cls, options: Options) -> dict[str, str]:
        if options.get(FOLLOW) and not cls.chosen_by(options).breach_inputs:
            return {FOLLOW: "a pipe's growth needs 'model: sellmeijer2011'"}
        return {}

    @classmethod
    def traits_with(cls, options: Options) -> Traits:
        traits = super().traits_with(options)
        event = (
            "First damage: the cover has lifted, the sand heaves and the head is critical. It is a "
            "breach if the pipe grows through to the river within the flood."
        )
        source = f"{traits.source}; the pipe's growth after Pol (2022)"
        return replace(traits, event=event, source=source) if options.get(FOLLOW) else traits

    @classmethod
    def chosen_by(cls, options: Options) -> type[Mechanism]:
        return MODELS[options.get("model", "sellmeijer2011")]
