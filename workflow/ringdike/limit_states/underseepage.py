"""What the models of piping and of a sand boil share."""

from functools import reduce

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData, NotApplicable
from ringdike.ground.underseepage import WATER_UNIT_WEIGHT
from ringdike.limit_states.mechanism import Mechanism, ratio
from ringdike.model.ground import Ground
from ringdike.model.works import Cutoff, Wells
from ringdike.reliability.problem import Values
from ringdike.response.aquifer import Aquifer, cover_left, flow_inputs, sand_layer

Check = tuple[Number, Number]
"""A resistance and its load."""

_CRACK_LOSS = 0.3
"""Head lost per metre of cover in the boil's channel (TAW 1999)."""


class Underseepage(Mechanism):
    """What the models share. The section fails when all of a model's checks fail."""

    def needs(self) -> list[str]:
        if not self.section.strata:
            raise MissingData("no subsoil")
        if not self.section.strata_of("aquifer"):
            raise NotApplicable("no aquifer")
        self.covers = self.section.strata_of("cover")
        self.sand = self.section.strata_of("aquifer")[0].soil
        cover = [name for s in self.covers for name in (s.thickness, f"{s.soil}.unit_weight")]
        return [*cover, *self.given("polder_level_m", "exit_level_m"), *self.model_needs()]

    def flow_needs(self, *stated: str) -> list[str]:
        """What is stated, and the inputs of the leakage model unless all of it is."""
        given = self.given(*stated)
        if len(given) == len(stated):
            return given
        works = Cutoff.inputs(self.section.quantities, but=["offset"])
        if self.given("well_efficiency"):
            works += Wells.inputs(self.section.quantities, but=["depth", "outlet"])
        return [*given, *flow_inputs(self.section), *works]

    def creep_needs(self) -> list[str]:
        return self.given("seepage_length_m") or ["foreland_m", *self.given("berm_width_m")]

    def sand_needs(self) -> list[str]:
        sands = self.section.strata_of("aquifer")
        flow = [name for s in sands for name in (s.thickness, f"{s.soil}.conductivity")]
        return [*flow, f"{self.sand}.d70", "grain_unit_weight_kn_m3"]

    def sand_values(self, x: Values) -> tuple[Number, Number, Number, Number]:
        """Thickness, conductivity, d70 and the grains' unit weight."""
        return (
            *sand_layer(Ground(self.section, x)),
            x[f"{self.sand}.d70"],
            x["grain_unit_weight_kn_m3"],
        )

    def own_levels(self) -> list[float]:
        """Where water leaves below land level, a river at that level already drives a flow."""
        lowest, land = float(self.exit_point(self.medians())[0]), self.section.land_level
        return np.linspace(lowest, land, 3)[:-1].round(4).tolist() if lowest < land - 0.05 else []

    def model_needs(self) -> list[str]:
        raise NotImplementedError

    def checks(self, x: Values, level: Array) -> list[Check]:
        raise NotImplementedError

    def limit_state(self, x: Values, level: Array) -> Number:
        return [resistance - load for resistance, load in self.checks(x, level)]

    def safety_factor(self, x: Values, level: Array) -> Number:
        return reduce(np.maximum, [ratio(*check) for check in self.checks(x, level)])

    def exit_point(self, x: Values) -> tuple[Number, Number, Number]:
        """Water level at the exit, and the thickness and weight of the cover left under it."""
        dug = np.maximum(x.get("exit_depth_m", 0.0), 0.0)
        level = np.maximum(self.section.land_level - dug, Ground(self.section, x).polder_level)
        return x.get("exit_level_m", level), *cover_left(Ground(self.section, x), dug)

    def erosion(self, x: Values, level: Array, critical_head: Number) -> Check:
        exit_level, cover, _ = self.exit_point(x)
        factor = x.get("piping_model_factor", 1.0)
        return factor * critical_head, level - exit_level - _CRACK_LOSS * cover

    def line_of_creep(self, x: Values) -> Number:
        if "seepage_length_m" in x:
            return x["seepage_length_m"]
        return x["foreland_m"] + self.section.profile.base_width + x.get("berm_width_m", 0.0)


class Boil(Underseepage):
    """Uplift and heave alone: a boil appears, but the dike need not fail."""

    honours = (Cutoff, Wells)

    def model_needs(self) -> list[str]:
        optional = self.given("exit_distance_m", "exit_depth_m", "uplift_model_factor")
        return [*self.flow_needs("response_factor"), "heave_gradient", *optional]

    def checks(self, x: Values, level: Array) -> list[Check]:
        leaky = None if "response_factor" in x else Aquifer.at(Ground(self.section, x))
        return self.uplift_and_heave(x, level, leaky)

    def uplift_and_heave(self, x: Values, level: Array, aquifer: Aquifer | None) -> list[Check]:
        exit_level, cover, weight = self.exit_point(x)
        polder = Ground(self.section, x).polder_level
        if not self.covers:
            return [(0.0, level - exit_level)]
        if aquifer and "response_factor" not in x:
            distance = np.maximum(x.get("exit_distance_m", 0.0), 0.0)
            response = aquifer.response(distance) - aquifer.relief(distance, Wells.of(x))
        else:
            response = np.minimum(x["response_factor"], 1.0)
        excess = polder + response * (level - polder) - exit_level
        holding_head = x.get("uplift_model_factor", 1.0) * (weight / WATER_UNIT_WEIGHT - cover)
        return [(holding_head, excess), (x["heave_gradient"] * cover, excess)]
