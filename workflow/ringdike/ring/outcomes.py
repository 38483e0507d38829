"""Every mechanism of one section, in every scenario on which it depends."""

import hashlib
import math
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
from scipy.special import ndtr

from ringdike.beta import beta_of
from ringdike.errors import InputError
from ringdike.mechanisms import applies, build_mechanism, scenario_kinds
from ringdike.mechanisms.base import MissingData, NotApplicable
from ringdike.ring.curve import BOIL, Branch, Curve, Outcome, unit_rows
from ringdike.ring.fragility import fragility_curve
from ringdike.section import Section
from ringdike.status import ASSESSED, NOT_APPLICABLE, NOT_ASSESSED, OTHER_KIND

Options = Mapping[str, Any]


def assess_section(
    section: Section, mechanisms: Mapping[str, Options], seed: int, boil: bool = True
) -> dict[str, Outcome]:
    if boil and any("piping" in options.get("all", [name]) for name, options in mechanisms.items()):
        mechanisms = {**mechanisms, BOIL: {}}
    return {
        name: _outcome(section, name, options, mechanism_seed(seed, name))
        for name, options in mechanisms.items()
    }


def mechanism_seed(seed: int, mechanism: str) -> int:
    """All sections draw the same numbers. So a section that is renamed or cut in two keeps its
    curve exactly, and the difference between two sections is not one of luck."""
    digest = hashlib.sha256(f"{seed}\n{mechanism}".encode()).digest()
    return int.from_bytes(digest[:8], "big")


def _outcome(section: Section, name: str, options: Options, seed: int) -> Outcome:
    if not applies(name, section, options):
        return Outcome(OTHER_KIND)
    kinds = scenario_kinds(name, options)
    choices = [[s for s in section.scenarios if s.kind == kind] for kind in sorted(kinds)]
    branches, notes, reasons = [], [], []
    for scenarios in [()] if name in section.curves else product(*filter(None, choices)):
        case, curve = section, None
        for scenario in scenarios:
            case = case.given(scenario)
        try:
            mechanism = build_mechanism(name, case, options)
            curve = fragility_curve(mechanism, seed)
            notes += mechanism.warnings
        except MissingData as reason:
            return Outcome(NOT_ASSESSED, notes=[str(reason)])
        except NotApplicable as reason:
            reasons.append(str(reason))
        except InputError as error:
            raise InputError(f"Section {section.name}, {name}: {error}") from error
        except Exception as error:
            error.add_note(name)
            raise
        group = scenarios[0].group if scenarios else ""
        label = ", ".join(scenario.name for scenario in scenarios)
        branches.append(Branch(group, label, math.prod(s.probability for s in scenarios), curve))
    if len(reasons) == len(branches):
        return Outcome(NOT_APPLICABLE, notes=reasons[:1])
    notes, renewed = list(dict.fromkeys(notes)), kinds == {"wind"}
    if not branches[0].group:
        return Outcome(ASSESSED, branches[0].curve, notes, renewed=renewed)
    return Outcome(ASSESSED, mixture(branches), notes, branches, renewed)


def mixture(branches: list[Branch]) -> Curve:
    """The curve over all scenarios. Influence factors count by each scenario's share of failure;
    the safety factor is the lowest, and the details are those of the likeliest scenario."""
    curves = [branch.curve for branch in branches if branch.curve]
    chance = np.array([branch.probability for branch in branches if branch.curve])
    levels = np.unique(np.concatenate([curve.levels for curve in curves]))
    levels = np.union1d(levels, (levels[:-1] + levels[1:]) / 2)  # a mixture bends more
    parts = chance[:, None] * ndtr(-np.array([curve.beta_at(levels) for curve in curves]))
    shares = parts / parts.sum(axis=0)
    fields = {n: f for c in curves for n, *f in zip(c.variables, c.rho_x, c.distance, strict=True)}
    variables = list(fields)
    alpha, design, weight = np.zeros((3, len(levels), len(variables)))
    fixed: dict[str, Any] = {}
    for curve, share in zip(curves, shares, strict=True):
        columns = [variables.index(name) for name in curve.variables]
        alpha[:, columns] += share[:, None] * curve.at(levels, curve.alpha)
        design[:, columns] += share[:, None] * curve.at(levels, curve.design_values)
        weight[:, columns] += share[:, None]
        for name, change in curve.fixed.items():
            fixed[name] = fixed.get(name, 0) + share * np.interp(levels, curve.levels, change)
    likeliest = curves[int(chance.argmax())]
    nearest = np.abs(levels[:, None] - likeliest.levels).argmin(axis=1)
    return Curve(
        levels=levels,
        beta=beta_of(parts.sum(axis=0)),
        alpha=unit_rows(alpha),
        design_values=design / np.maximum(weight, 1e-300),
        safety_factor=np.array([min(c.safety_factor_at(h) for c in curves) for h in levels]),
        error=(shares * [np.interp(levels, c.levels, c.error) for c in curves]).sum(axis=0),
        rho_x=np.array([fields[name][0] for name in variables]),
        distance=np.array([fields[name][1] for name in variables]),
        variables=variables,
        methods=[likeliest.methods[i] for i in nearest],
        details=[likeliest.details[i] for i in nearest],
        fixed={name: change.tolist() for name, change in fixed.items()},
    )
