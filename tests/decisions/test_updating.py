"""Updating against rejection sampling of the real limit states."""

import numpy as np
import pytest
from helpers.builders import dike
from scipy.special import ndtri

from ringdike.decisions.updating import updated
from ringdike.fragility.curves import fragility_curve
from ringdike.fragility.outcomes import build_mechanism
from ringdike.model.quantity import Quantity
from ringdike.ring.stretches import Stretch

SECTION = dike(cover=4.0, polder_level_m=Quantity(10.4, 0.3, "normal"), foreland_m=Quantity(10, 4))
COUNT, HELD = 400_000, 14.5


@pytest.fixture(scope="module")
def case():
    piping, boil = (build_mechanism(name, SECTION, {}) for name in ("piping", "sand_boil"))
    stretches = [Stretch("A", "d", 0, 1e-6, 0, fragility_curve(m, 1)) for m in (piping, boil)]
    rng = np.random.default_rng(1)
    soil = piping.model.values(rng.standard_normal((COUNT, piping.model.dimension)))
    later = soil | {"polder_level_m": rng.normal(10.4, 0.3, COUNT)}

    def fails(mechanism, x, level):
        return (
            np.max(np.broadcast_arrays(*mechanism.limit_state(x, np.full(COUNT, level))), axis=0)
            < 0
        )

    held, boiled = ~fails(piping, soil, HELD), fails(boil, soil, 13.2)
    return (
        stretches,
        held,
        boiled,
        lambda level, varies: fails(piping, later if varies else soil, level),
    )


@pytest.mark.parametrize("level", [14.2, 15.0, 16.0])
def test_a_survived_flood(case, level):
    (piping, _), held, _, fails = case
    (ours,) = updated(piping, np.array([level]), HELD, ["polder_level_m"])
    assert 0.1 < held.mean() < 0.9
    assert ndtri(ours) == pytest.approx(ndtri(fails(level, True)[held].mean()), abs=0.1)


def test_without_variation_a_lower_flood_is_proven_safe(case):
    (piping, _), held, _, fails = case
    assert not fails(14.0, False)[held].any()
    assert updated(piping, np.array([14.0]), HELD, [])[0] < 1e-4


@pytest.mark.parametrize("level", [15.0, 16.0])
def test_a_boil_too(case, level):
    (piping, boil), held, boiled, fails = case
    (ours,) = updated(piping, np.array([level]), HELD, ["polder_level_m"], (boil, 13.2))
    sampled = fails(level, True)[held & boiled].mean()
    assert sampled > 1.05 * fails(level, True)[held].mean()
    assert ndtri(ours) == pytest.approx(ndtri(sampled), abs=0.1)
