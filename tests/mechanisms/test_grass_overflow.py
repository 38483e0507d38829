import math

import pytest
from helpers.builders import dike

from ringdike.errors import MissingData
from ringdike.fragility.outcomes import build_mechanism
from ringdike.model.quantity import Quantity

GRASS = {
    "grass_quality_factor": 1.2,
    "overflow_duration_h": 10,
    "slope_roughness_m": 0.015,
    "overflow_coefficient": 0.385,
}


def test_at_the_failure_level_the_flow_down_the_slope_has_the_critical_velocity():
    """Weir flow, then Chézy's uniform flow by iteration."""
    section = dike(**{name: Quantity(value) for name, value in GRASS.items()})
    grass = build_mechanism("grass_overflow", section, {})
    discharge = 0.385 * math.sqrt(2 * 9.81) * (grass.failure_level(grass.medians()) - 16) ** 1.5
    depth = 0.1
    for _ in range(100):
        depth = (discharge / (25 * (depth / 0.015) ** (1 / 6) * math.sqrt(1 / 3))) ** (2 / 3)
    assert discharge / depth == pytest.approx(3.8 * 1.2 / 1.8)


def test_what_is_missing_is_named():
    with pytest.raises(MissingData, match="grass_quality_factor, overflow_duration_h"):
        build_mechanism("grass_overflow", dike(), {})
