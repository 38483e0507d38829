"""Flood frequency with the uncertainty of its parameters.

The posterior of location, scale and shape is integrated on a grid, so a fit needs no seed. The
priors are flat in location and log scale, and normal around zero in the shape.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.loads.families import FAMILIES, Family
from ringdike.loads.flood_curve import BETAS, FloodCurve
from ringdike.loads.sample import Sample

SKEW_PRIOR_SD = 1.0
NODES = (31, 31, 31)
_LOG_CUTOFF = 18.0
_NEGLIGIBLE = 1e-20
"""An exceedance far beyond a curve's end, yet far above the least that a table holds."""
_LARGEST_LOGARITHM = 30.0


@dataclass(frozen=True)
class Fit:
    """Parameter sets of one family, with weights that sum to one. A best fit has a single set."""

    family: Family
    location: Array
    scale: Array
    shape: Array
    weight: Array

    @classmethod
    def single(cls, family: Family, location: float, scale: float, shape: float) -> "Fit":
        return cls(family, *np.array([[location], [scale], [shape], [1.0]]))

    def curve(self) -> FloodCurve:
        """The predictive distribution from a certain flood up to one of 1e-12 a year."""
        if len(self.weight) == 1:
            exceedance = ndtr(-BETAS)
            standard = self.family.quantile(exceedance, self.shape[0])
            variates = self.location + self.scale * standard
        else:
            centre, spread = self.weight @ self.location, self.weight @ self.scale
            trial = centre + spread * np.sinh(np.linspace(-4, 9, 60))
            beta = -ndtri(np.clip(self._exceedance(trial), 1e-300, 1 - 1e-15))
            variates = np.unique(np.interp(BETAS, beta, trial))
            exceedance = np.clip(self._exceedance(variates), ndtr(-9), ndtr(6))
        return FloodCurve.through(self._floods(variates), exceedance)

    def interval(self, exceedance: Array, coverage: float) -> Array:
        """The central credible interval of the flood at each probability, (probabilities, 2)."""
        shapes, which = np.unique(self.shape, return_inverse=True)
        shares = [(1 - coverage) / 2, (1 + coverage) / 2]

        def ends(probability: float) -> Array:
            standard = np.broadcast_to(self.family.quantile(probability, shapes), shapes.shape)
            variates = self.location + self.scale * standard[which]
            return np.quantile(variates, shares, weights=self.weight, method="inverted_cdf")

        return self._floods(np.array([ends(probability) for probability in exceedance]))

    def moments(self) -> dict[str, tuple[float, float]]:
        """Mean and standard deviation of each parameter."""
        moments = {}
        for name in ("location", "scale", "shape")[: 3 if self.family.shape_limit else 2]:
            values = getattr(self, name)
            mean = float(self.weight @ values)
            moments[name] = mean, float(np.sqrt(self.weight @ (values - mean) ** 2))
        return moments

    def upper_end(self) -> float | None:
        """The flood that a best fit holds to be the largest possible, if there is one."""
        if len(self.weight) > 1 or self.shape[0] > -1e-3:
            return None
        with np.errstate(divide="ignore"):
            end = self.location + self.scale * self.family.quantile(0.0, self.shape)
        return float(self._floods(end)[0])

    def _exceedance(self, variates: Array) -> Array:
        """Of rising variates. Those beyond the first with a negligible one get 0."""
        found = np.zeros(len(variates))
        for i, x in enumerate(variates):
            y = (x - self.location) / self.scale
            if self._tabulated:
                found[i] = self._tabulated(y) @ self.weight
            if found[i] < _NEGLIGIBLE:
                found[i] = self.family.exceedance(y, self.shape) @ self.weight
            if found[i] < _NEGLIGIBLE:
                break
        return found

    @cached_property
    def _tabulated(self) -> Callable[[Array], Array] | None:
        return self.family.tabulated(self.shape) if self.family.tabulated else None

    def _floods(self, variates: Array) -> Array:
        if self.family.logarithmic:
            return 10 ** np.minimum(variates, _LARGEST_LOGARITHM)
        return variates


def posterior(sample: Sample, family: Family, shape_prior_sd: float = 0.15) -> Fit:
    """`shape_prior_sd` is the prior's standard deviation for the GEV shape."""
    sample = sample.for_family(family)
    mean, sd = centre_and_spread(sample)
    standard = Sample(np.sort(sample.exact), sample.censored).standardised(mean, sd)
    prior_sd, limit = shape_prior(family, shape_prior_sd)

    def log_posterior(location: Array, log_scale: Array, shape: Array) -> Array:
        likelihood = standard.log_likelihood(family, location, np.exp(log_scale), shape)
        return likelihood - 0.5 * (shape / prior_sd) ** 2

    box = search_box(standard, family, limit)
    (location, log_scale, shape), weight = weighted_grid(log_posterior, box)
    return Fit(family, mean + sd * location, sd * np.exp(log_scale), shape, weight)


def shape_prior(family: Family, shape_prior_sd: float) -> tuple[float, float]:
    """The standard deviation of this family's prior, and where it is cut off."""
    is_skew = family.moments is FAMILIES["pearson3"].moments
    prior_sd = SKEW_PRIOR_SD if is_skew else shape_prior_sd
    return prior_sd, min(family.shape_limit, 8 * prior_sd)


def centre_and_spread(sample: Sample) -> tuple[float, float]:
    mean, sd = float(np.mean(sample.exact)), float(np.std(sample.exact, ddof=1))
    if not sd > 1e-9 * abs(mean):
        raise InputError("All annual maxima are equal, so no distribution fits. Check the record.")
    return mean, sd


def search_box(standard: Sample, family: Family, shape_limit: float) -> Array:
    """Where to begin in location, log scale and shape, for a standardised sample."""
    box = np.array([[-3.0, 3.0], [-4.0, 2.0], [-shape_limit, shape_limit]])
    if family.starts_at_location:
        lowest = min([standard.exact.min(), *(high for _, high, _ in standard.censored)])
        box[0] = lowest - 3, lowest
    return box


def weighted_grid(
    log_density: Callable[..., Array], box: Array, rounds: Sequence[int] = NODES
) -> tuple[Array, Array]:
    """Nodes and weights of a grid that closes in on the mass, with so many nodes a side in each
    round. Only the shape, which is the third parameter, stays in its box. `log_density` gets
    axes that broadcast, so what depends on few parameters is computed for few nodes."""
    shapes = box[2]
    for nodes in rounds:
        axes = [np.linspace(low, high, nodes if high > low else 1) for low, high in box]
        grid = np.array(np.meshgrid(*axes, indexing="ij")).reshape(len(box), -1)
        logs = log_density(*np.meshgrid(*axes, indexing="ij", sparse=True))
        logs = np.broadcast_to(logs, [len(axis) for axis in axes]).ravel()
        kept = logs > logs.max() - _LOG_CUTOFF
        step = (box[:, 1] - box[:, 0]) / (nodes - 1)
        box = np.c_[grid[:, kept].min(axis=1) - step, grid[:, kept].max(axis=1) + step]
        box[2] = np.clip(box[2], *shapes)
    weight = np.exp(logs[kept] - logs.max())
    return grid[:, kept], weight / weight.sum()
