"""A gate stays open, and more flows in than the land behind it can take."""

import numpy as np
from scipy.special import ndtri

from ringdike.arrays import Array, Number
from ringdike.limit_states.mechanism import Mechanism, Options
from ringdike.loads.inflow import inflow
from ringdike.model.parameters import optional
from ringdike.model.quantity import ONE_PIECE, Input, Quantity
from ringdike.model.section import Section
from ringdike.reliability.problem import Values


class GateClosure(Mechanism):
    parameters = {
        "non_closure_probability": Input("-", 1e-9, 0.999),
        "opening_width_m": Input("m", 0.1, 1000),
        "opening_height_m": Input("m", 0.1, 100),
        "sill_level_m": Input("m", -500, 9000, "normal"),
        "inflow_coefficient": Input("-", 0.2, 1.3),
        "inflow_duration_h": Input("h", 0.1, 1e4),
        "storage_m3": Input("m3", 1, 1e11),
        "critical_inflow_m3_s": Input("m3/s", 0.01, 1e5, optional=True),
        **optional("polder_level_m"),
    }
    kinds = ("sluice",)
    scenarios = ("wind",)  # so that each year is a new draw

    def __init__(self, section: Section, options: Options | None = None) -> None:
        super().__init__(section, options)
        # Each gate has a standard normal variable of its own, and stays open if that is low.
        self.draw = f"{section.name}.non_closure_probability"
        self.quantities[self.draw] = Quantity(0.0, 1.0, "normal", 0.0, ONE_PIECE)

    def own_levels(self) -> list[float]:
        """The curve rises steeply from the level at which water starts to flow in."""
        medians = self.medians()
        start = max(medians["sill_level_m"], medians.get("polder_level_m", self.section.land_level))
        return [round(start, 4)]

    def limit_state(self, x: Values, level: Array) -> Number:
        sill, inner = x["sill_level_m"], x.get("polder_level_m", self.section.land_level)
        opening = x["opening_width_m"], x["opening_height_m"]
        flow = x["inflow_coefficient"] * inflow(level - sill, inner - sill, *opening)
        allowed = x["storage_m3"] / (3600 * x["inflow_duration_h"])
        allowed = np.minimum(allowed, x.get("critical_inflow_m3_s", np.inf))
        closes = x[self.draw] - ndtri(np.clip(x["non_closure_probability"], 1e-15, 1 - 1e-15))
        return [closes + 0 * level, np.log(np.maximum(allowed, 1e-9) / np.maximum(flow, 1e-9))]
