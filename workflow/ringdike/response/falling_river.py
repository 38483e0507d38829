"""Where the river stands after a flood: drawn down, or below water trapped behind the dike."""

from ringdike.model.section import Section
from ringdike.reliability.problem import Values

TRAPPED = "level_difference_coefficient"
"""The land stays flooded, and the river has fallen by this share of the flood's depth."""


def fall_inputs(section: Section) -> list[str]:
    return [TRAPPED if TRAPPED in section.quantities else "drawdown_m"]


def river_after(section: Section, flood: float, x: Values) -> float:
    fall = x[TRAPPED] * (flood - section.land_level) if TRAPPED in x else x["drawdown_m"]
    return fallen_level(section, flood, float(fall))


def fallen_level(section: Section, flood: float, drawdown: float) -> float:
    """The river after a fall, which ends at the outer toe."""
    toe = float(section.profile.level_at(section.profile.outer_toe))
    return min(flood, max(flood - drawdown, toe))
