"""Piping: water under the dike breaks through the cover and carries the sand away."""

from dataclasses import replace

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import MissingData
from ringdike.ground import underseepage as rules
from ringdike.ground.underseepage import WATER_UNIT_WEIGHT
from ringdike.limit_states.mechanism import Choice, Mechanism, Options
from ringdike.limit_states.underseepage import Boil, Check, Underseepage
from ringdike.model.ground import Ground
from ringdike.model.traits import Traits
from ringdike.model.works import Berm, Cutoff
from ringdike.reliability.problem import Values
from ringdike.response.aquifer import Aquifer, cover_left, flow_inputs

_TRAITS = Traits(
    grade_limits=(3.0, 2.0), remedy="seepage control", in_the_ground=True, sign="sand_boil"
)


class Usace(Boil):
    """The gradient through the cover alone, as in the US Army Corps' EM 1110-2-1913."""

    traits = replace(_TRAITS, source="US Army Corps of Engineers, EM 1110-2-1913")

    def checks(self, x: Values, level: Array) -> list[Check]:
        return super().checks(x, level)[-1:]


class Sellmeijer2011(Boil):
    """Uplift and heave and backward erosion."""

    traits = replace(
        _TRAITS,
        source="Uplift, heave, and backward erosion after Sellmeijer and others (2011)",
        conditions=("uplift", "heave", "backward erosion"),
    )

    def model_needs(self) -> list[str]:
        length, factor = self.flow_needs("seepage_length_m"), self.given("piping_model_factor")
        return [*super().model_needs(), *length, *self.sand_needs(), *factor]

    def checks(self, x: Values, level: Array) -> list[Check]:
        stated = "seepage_length_m" in x and "response_factor" in x
        aquifer = None if stated else Aquifer.at(Ground(self.section, x))
        length = x.get("seepage_length_m")
        if aquifer and length is None:
            behind = np.maximum(x.get("exit_distance_m", 0.0), 0.0)
            length = aquifer.foreland + aquifer.base + behind
        head = rules.critical_head_sellmeijer_2011(length, *self.sand_values(x))
        return [*self.uplift_and_heave(x, level, aquifer), self.erosion(x, level, head)]


class Sellmeijer1988(Underseepage):
    honours = (Berm,)
    traits = replace(_TRAITS, source="Backward erosion after Sellmeijer (1988)")

    def model_needs(self) -> list[str]:
        optional = self.given("exit_depth_m", "piping_model_factor")
        return [*self.creep_needs(), *self.sand_needs(), *optional]

    def checks(self, x: Values, level: Array) -> list[Check]:
        head = rules.critical_head_sellmeijer_1988(self.line_of_creep(x), *self.sand_values(x))
        return [self.erosion(x, level, head)]


class Bligh(Underseepage):
    honours = (Berm,)
    traits = replace(_TRAITS, source="Bligh's creep length")

    def model_needs(self) -> list[str]:
        optional = self.given("exit_depth_m", "piping_model_factor")
        return [*self.creep_needs(), "creep_factor_bligh", *optional]

    def checks(self, x: Values, level: Array) -> list[Check]:
        head = rules.critical_head_bligh(self.line_of_creep(x), x["creep_factor_bligh"])
        return [self.erosion(x, level, head)]


class Lane(Underseepage):
    honours = (Berm, Cutoff)
    traits = replace(_TRAITS, source="Lane (1935)")

    def model_needs(self) -> list[str]:
        optional = self.given("exit_depth_m", "cutoff_depth_m", "piping_model_factor")
        return [*self.creep_needs(), "creep_factor_lane", *optional]

    def checks(self, x: Values, level: Array) -> list[Check]:
        """Only the part of a cut-off that reaches below the cover lengthens the line."""
        cover, _ = cover_left(Ground(self.section, x))
        vertical = 2 * np.maximum(x.get("cutoff_depth_m", 0.0) - cover, 0.0)
        head = rules.critical_head_lane(self.line_of_creep(x), vertical, x["creep_factor_lane"])
        return [self.erosion(x, level, head)]


class Blanket(Underseepage):
    """The Chinese code: the weight of cover and berm against the head left under them."""

    honours = (Berm,)
    traits = replace(
        _TRAITS, source="The blanket model of the Chinese code, as in the Anqing study"
    )

    def model_needs(self) -> list[str]:
        if not self.covers:
            raise MissingData("no cover, which the blanket model needs")
        berm = ["berm_unit_weight_kn_m3"] if self.given("berm_thickness_m") else []
        optional = self.given("berm_width_m", "berm_thickness_m", "uplift_model_factor")
        return [*flow_inputs(self.section), *berm, *optional]

    def checks(self, x: Values, level: Array) -> list[Check]:
        aquifer = Aquifer.at(Ground(self.section, x))
        cover, weight = cover_left(Ground(self.section, x))
        head = rules.blanket_toe_head(
            level - Ground(self.section, x).polder_level,
            x["foreland_m"],
            aquifer.base + self.section.outer_slope * cover,
            x.get("berm_width_m", 0.0),
            aquifer.leakage,
        )
        berm = x.get("berm_thickness_m", 0.0) * x.get("berm_unit_weight_kn_m3", 0.0)
        return [(x.get("uplift_model_factor", 1.0) * (weight + berm), WATER_UNIT_WEIGHT * head)]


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
    choices = {"model": Choice("sellmeijer2011", "The rule for backward erosion.", (*MODELS,))}

    @classmethod
    def chosen_by(cls, options: Options) -> type[Mechanism]:
        return MODELS[options.get("model", "sellmeijer2011")]
