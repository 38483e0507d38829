"""Failure within a reference period, in which some things last and each year draws others anew."""

from collections.abc import Collection, Sequence

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from ringdike.arrays import Array, Number
from ringdike.model.beta import beta_of
from ringdike.model.curve import unit_rows
from ringdike.ring.combine import Element, Ring, period_probability
from ringdike.ring.quadrature import hazard

_LASTING = np.linspace(-6, 9, 151)
_NEGLIGIBLE = 1e-3
Parts = list[tuple[Array, bool]]
"""Curves over the flood's bins, each with whether it is renewed."""


def anew_share(ring: Ring, element: Element, varying: Collection[str]) -> Array:
    """In each of the flood's bins, the share of the variance that each flood draws anew."""
    stretch, curve = element.stretch, element.stretch.curve
    anew = np.array([name in varying or name in curve.anew for name in curve.variables], bool)
    if element.renewed or not anew.any():
        return np.full(len(ring.middles), float(element.renewed))
    # Length averages out what is local, and evidence narrows what lasts. Both leave more to luck.
    common = curve.rho_x * np.maximum(stretch.gain[:, None], 1.0) ** 2
    shares = (unit_rows(curve.alpha) ** 2 * (common + 1 - curve.rho_x))[:, anew].sum(axis=1)
    now, before = (-np.gradient(own.failure_beta) for own in (stretch, stretch.prior))
    shares *= np.maximum(now / np.maximum(before, 1e-9), 1.0) ** 2
    return stretch.interpolate(ring.middles, shares.clip(0, 1))


def partly_lasting(weights: Array, curve: Array, share: Number, years: int) -> float:
    """Given what lasts, the years are independent; that part is then integrated out."""
    strength = np.sqrt(1 - share) * _LASTING[:, None] - beta_of(curve)
    yearly = ndtr(strength / np.sqrt(np.maximum(share, 1e-6))) @ weights
    density = np.exp(-(_LASTING**2) / 2)
    within = -np.expm1(years * np.log1p(-np.minimum(yearly, 1 - 1e-16)))
    return float(curve @ weights * (density @ within) / max(density @ yearly, 1e-300))


def split(weights: Array, curve: Array, share: Array, years: int) -> Parts:
    """A renewed and a lasting curve that together fail as this one does, both within one year and
    within the period. In that form, mechanisms and rivers can be put together."""
    typical = (curve * weights) @ share / max(curve @ weights, 1e-300)
    if years == 1 or not _NEGLIGIBLE < typical < 1 - _NEGLIGIBLE:
        return [(curve, bool(typical > 0.5))]
    wanted, whole = partly_lasting(weights, curve, share, years), hazard(curve)

    def parts(renewed: float) -> Parts:
        return [(-np.expm1(-renewed * whole), True), (-np.expm1((renewed - 1) * whole), False)]

    def miss(renewed: float) -> float:
        return period_probability(weights, parts(renewed), years) - wanted

    if miss(0) >= 0 or miss(1) <= 0:
        return [(curve, miss(0) < 0)]
    return parts(brentq(miss, 0, 1, xtol=1e-6))


def section_period(
    ring: Ring, elements: Sequence[Element], years: int, varying: Collection[str]
) -> float:
    each = (split(ring.weights, e.given, anew_share(ring, e, varying), years) for e in elements)
    return period_probability(ring.weights, [part for own in each for part in own], years)


def ring_period(ring: Ring, years: int, varying: Collection[str] = ()) -> float:
    rivers = [_mechanisms(bank, years, varying) for bank in ring.banks]
    if not ring.year:
        curves = [part for own in rivers[0].values() for part in own]
        return period_probability(ring.weights, curves, years)
    renewed, lasting = (
        [
            {n: c for n, parts in own.items() for c, flag in parts if flag == wanted}
            for own in rivers
        ]
        for wanted in (True, False)
    )
    return ring.year.within(years, renewed, lasting) if years > 1 else ring.annual


def _mechanisms(ring: Ring, years: int, varying: Collection[str]) -> dict[str, Parts]:
    """Each has the share of its sections, weighted by their hazard."""
    found = {}
    for name, curve in ring.by_mechanism.items():
        weighted, total = np.zeros((2, len(ring.middles)))
        for element in (own for own in ring.elements if own.mechanism == name):
            weight = hazard(element.given) + 1e-300
            weighted += weight * anew_share(ring, element, varying)
            total += weight
        share = weighted / total
        found[name] = split(ring.weights, curve, share.clip(0, 1), years)
    return found
