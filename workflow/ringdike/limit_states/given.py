"""A fragility curve from elsewhere, as a limit state with one standard normal variable."""

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData
from ringdike.limit_states.mechanism import Mechanism, Options
from ringdike.model.section import Section
from ringdike.reliability.problem import Values


class Given(Mechanism):
    """β is linear between the curve's levels, and continues its end segments unless they rise."""

    def __init__(self, section: Section, name: str, options: Options) -> None:
        if name not in section.curves:
            raise MissingData("no curve in the table of fragility")
        self.curve = curve = section.curves[name]
        super().__init__(section, {**options, "method": "form"})
        self.levels, self.beta = np.array(curve.points).T
        self.ends = (np.diff(self.beta) / np.diff(self.levels))[[0, -1]].clip(max=0)
        if self.levels[-1] < section.crest - 0.5 and self.beta[-1] > 0:
            self.warnings.append("the given curve ends below the crest, and is extended")

    def needs(self) -> list[str]:
        return [self.curve.variable]

    def own_levels(self) -> list[float]:
        return self.levels.tolist()

    def limit_state(self, x: Values, level: Array) -> Number:
        below, above = (level - self.levels[0]).clip(max=0), (level - self.levels[-1]).clip(min=0)
        beta = np.interp(level, self.levels, self.beta) + self.ends @ np.array([below, above])
        return beta.clip(-8, 12) + x[self.curve.variable]
