"""What a piezometer's response says about the ground under its section."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ringdike.arrays import Array
from ringdike.model.history import Piezometer
from ringdike.model.quantity import random_model
from ringdike.model.section import Section
from ringdike.reliability.sobol import normal_points
from ringdike.response.piezometers import aquifer_at, modelled_response, response_inputs
from ringdike.ring.evidence.observations import Finding, Observation

FRACTILES = (0.05, 0.5, 0.95)
_LOG2_SAMPLES, _LEAST_ERROR = 13, 1e-3


@dataclass(frozen=True)
class Responses:
    """Samples of the modelled response in rising order, weighted without and with the readings."""

    values: Array
    before: Array
    after: Array

    def fractiles(self, weights: Array) -> Array:
        return np.interp(FRACTILES, (np.cumsum(weights) - weights / 2) / weights.sum(), self.values)


def compare(
    piezometer: Piezometer, section: Section, dike: str, error: float, varying: Collection[str]
) -> tuple[Observation, Responses]:
    """`error` is the model's own, in the response."""
    scenarios = [own for own in section.scenarios if own.kind == "subsoil"]
    cases = {own.name: section.given(own) for own in scenarios} or {"": section}
    chances = {own.name: own.probability for own in scenarios} or {"": 1.0}
    sd = max(float(np.hypot(piezometer.response_sd, error)), _LEAST_ERROR)
    findings, samples = {}, []
    for name, case in cases.items():
        if strata := aquifer_at(case, piezometer.behind_toe_m, piezometer.filter_level_m):
            findings[name], values, fit = _finding(piezometer, case, strata, sd, varying)
            samples.append([values, chances[name] + 0 * values, chances[name] * fit])
    every = np.concatenate(samples, axis=1)
    group = scenarios[0].group if scenarios else ""
    seen = Observation(dike, piezometer.chainage_m, group, findings, chances)
    return seen, Responses(*every[:, every[0].argsort()])


def _finding(
    piezometer: Piezometer, section: Section, strata: range, sd: float, varying: Collection[str]
) -> tuple[Finding, Array, Array]:
    """The response as a standard normal variable, by its rank among the samples. With those, and
    with how well each fits."""
    quantities = {name: section.quantities[name] for name in response_inputs(section)}
    model, count = random_model(quantities, section.correlations), 2**_LOG2_SAMPLES
    u = normal_points(_LOG2_SAMPLES, model.dimension)
    span = min(piezometer.river), max(piezometer.river)
    values = modelled_response(section, strata, piezometer.behind_toe_m, model.values(u), *span)
    values = np.broadcast_to(values, count)
    misfit = (values - piezometer.response) ** 2 / (2 * sd**2)
    weights = np.exp(misfit.min() - misfit)
    score = ndtri((values.argsort().argsort() + 0.5) / count)
    mean = float(np.average(score, weights=weights))
    variance = float(np.average((score - mean) ** 2, weights=weights))
    slopes = dict(zip(model.variables, score @ u / count, strict=True)) if np.ptp(values) else {}
    direction = {name: own for name, own in slopes.items() if name not in varying}
    fields = {name: (quantities[name].rho_x, quantities[name].distance) for name in direction}
    fit = weights * np.exp(-min(misfit.min(), 300))
    return Finding(direction, fields, mean, variance, float(fit.mean())), values, fit
