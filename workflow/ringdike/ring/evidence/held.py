"""The floods that a cross-section has held, as one plane in standard normal space.

Only what lasts from flood to flood is learnt. What each flood draws anew is luck, which takes the
place of strength in explaining why the dike stood.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array
from ringdike.model.curve import Curve, unit_rows
from ringdike.ring.crossings import PIECES, log_none_shows

_LEAST_LASTING = 0.1
_STRENGTHS = np.linspace(-40, 40, 8001)
_THEN = "then: "


@dataclass(frozen=True)
class Floods:
    """Their water levels, on the curve that describes the dike in them. A failure would have shown
    with the probability `noticed`."""

    curve: Curve
    levels: Array
    noticed: float = 1.0


@dataclass(frozen=True)
class Held:
    """The dike stood because β + α·u > 0. `level` is that of the flood that proves most, and `now`
    is the curve of the dike as it is. By variable, `fields` holds its ρx and its distance."""

    level: float
    beta: float
    alpha: dict[str, float]
    fields: dict[str, tuple[float, float]]
    now: Curve


def lasts(curve: Curve, varying: Collection[str]) -> Array:
    """For each of its variables."""
    return np.array([own not in varying and own not in curve.anew for own in curve.variables], bool)


def fields_of(curve: Curve) -> dict[str, tuple[float, float]]:
    return dict(zip(curve.variables, zip(curve.rho_x, curve.distance, strict=True), strict=True))


def most_proven(history: Sequence[Floods], now: Curve, varying: Collection[str]) -> Held | None:
    """Of several states of the dike only the most telling counts, which errs on the safe side."""
    found = filter(None, (_held(own, now, varying) for own in history if len(own.levels)))
    return min(found, key=lambda own: own[0], default=(0, None))[1]


def _held(floods: Floods, now: Curve, varying: Collection[str]) -> tuple[float, Held] | None:
    """With how many standard deviations of lasting weakness it still allows."""
    curve, lasting = floods.curve, lasts(floods.curve, varying)
    alpha = unit_rows(curve.at(floods.levels, curve.alpha))
    share = np.linalg.norm(alpha[:, lasting], axis=1)
    if not (telling := np.flatnonzero(share >= _LEAST_LASTING)).size:
        return None
    alpha, share, levels = alpha[telling], share[telling], floods.levels[telling]
    margins = curve.beta_at(levels) / share
    luck = np.linalg.norm(alpha[:, ~lasting], axis=1) / share
    mean, sd = lowest_margin(margins, luck, floods.noticed)
    if not np.isfinite(mean + sd):
        return None
    worst, scale = np.lexsort((-levels, margins))[0], np.hypot(1, sd)
    fields, own = {}, {}
    for name, field, part in zip(
        *zip(*fields_of(curve).items(), strict=True), alpha[worst], strict=True
    ):
        is_luck = name in varying or name in curve.anew
        if not is_luck or (luck[worst] and floods.noticed == 1):
            fields[key := _THEN * is_luck + name] = field
            own[key] = part / share[worst] / scale * (sd / luck[worst] if is_luck else 1)
    if sd and not any(name.startswith(_THEN) for name in own):
        own[_THEN], fields[_THEN] = sd / scale, (1.0, 1.0)
    return mean + sd, Held(float(levels[worst]), mean / scale, own, fields, now)


def lowest_margin(margins: Array, luck: Array, noticed: float) -> tuple[float, float]:
    """The mean and the standard deviation of a normal variable that stands for the least of
    margin + luck · N(0, 1) over the floods in which a failure would have shown. Its upper tail,
    that all floods were mild, is no thinner than the true one as far as that can matter."""
    if noticed == 1 and (len(margins) == 1 or not luck.any()):
        return float(margins.min()), float(luck[0])
    exceeds = np.exp(log_all_above(_STRENGTHS, margins, luck, noticed))

    def quantile(z: Array) -> Array:
        return np.asarray(np.interp(-ndtr(-z), -exceeds, _STRENGTHS, right=np.inf))

    mean = float(quantile(np.zeros(1))[0])
    if not np.isfinite(mean):
        return np.inf, np.inf
    z = np.linspace(1, -ndtri(0.02 * ndtr(np.clip(mean, -5, 0))), 8)
    return mean, float(((quantile(z) - mean) / z).max())


def log_all_above(values: Array, margins: Array, luck: Array, noticed: float) -> Array:
    """The logarithm of the probability that no flood shows a margin below each value."""
    return np.asarray(log_none_shows(PIECES, values, margins, luck, float(noticed)))
