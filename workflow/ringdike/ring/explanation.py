"""Where a ring's probability comes from."""

from collections import defaultdict
from collections.abc import Container
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Array
from ringdike.model.beta import beta_of
from ringdike.ring.changes import betas_after
from ringdike.ring.combine import Element, Ring
from ringdike.ring.joint_year import Curves
from ringdike.ring.planes import FLOOD, annual_plane, breach_variable
from ringdike.ring.quadrature import hazard
from ringdike.ring.to_breach import local_variable

_LEVEL_STEP = 0.25


def element_shares(ring: Ring) -> Array:
    """At each level the ring's failure is shared out by hazard, first among the mechanisms and
    then among each one's sections. The shares sum to one. Rivers share by their probabilities."""
    if ring.year:
        banks = [bank for bank in ring.banks if bank.stacks]
        parts = {
            e.key: share * bank.annual / sum(b.annual for b in banks)
            for bank in banks
            for e, share in zip(bank.elements, element_shares(bank), strict=True)
        }
        return np.array([parts[e.key] for e in ring.elements])
    mechanism = {name: hazard(curve) for name, curve in ring.by_mechanism.items()}
    failures = ring.given * ring.weights / ring.annual / sum(mechanism.values())
    sections = {
        name: sum(hazard(e.given) for e in ring.elements if e.mechanism == name)
        for name in mechanism
    }
    worth = {name: own / sections[name] * failures for name, own in mechanism.items()}
    return np.array([hazard(e.given) @ worth[e.mechanism] for e in ring.elements])


def likeliest_failure_level(ring: Ring) -> float:
    """The gauge level at which fragility times the flood's density peaks."""
    failures = (ring.given * ring.weights)[1:-1] / np.diff(ring.loads.levels)
    return round(float(ring.middles[1:-1][failures.argmax()]), 2)


def variable_table(ring: Ring, shares: Array, assumed: Container[tuple[str, str]]) -> pd.DataFrame:
    """Each element's α², weighted by its share. `assumed` holds (section, variable) pairs."""
    totals: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for element, share in zip(ring.elements, shares, strict=True):
        drawn = breach_variable(element.mechanism), local_variable(element.mechanism)
        for name, part in _annual_influence(ring, element).items():
            totals[name][0] += share * part
            if name in drawn or (element.stretch.section, name) in assumed:
                totals[name][1] += share * part
    table = pd.DataFrame(
        [(ring.name, name, *total) for name, total in totals.items()],
        columns=["ring", "variable", "share", "assumed_share"],
    )
    return table.sort_values(["share", "variable"], ascending=[False, True], ignore_index=True)


def _annual_influence(ring: Ring, element: Element) -> dict[str, float]:
    """What the flood and the breach leave is split as α² is at the levels where failures occur."""
    plane, curve = annual_plane(ring, element), element.stretch.curve
    parts = {n: plane[n] ** 2 for n in (FLOOD, breach_variable(element.mechanism)) if n in plane}
    failures = element.stretch.on_own_levels(ring.middles, element.given * ring.weights)
    squares = failures @ curve.alpha**2
    left = max(1 - sum(parts.values()), 0.0)
    if not squares.sum():
        return parts | {FLOOD: parts[FLOOD] + left}
    return parts | dict(zip(curve.variables, left * squares / squares.sum(), strict=True))


def tornado_table(ring: Ring) -> pd.DataFrame:
    """The ring's β with one input lowered and raised everywhere, the others left as they are."""
    sizes: dict[str, set[str]] = defaultdict(set)
    for curve in (element.stretch.curve for element in ring.elements):
        for name in curve.changes:
            sizes[name].add("± 1 sd" if name in curve.variables else "± 10%")

    def changes_of(element: Element) -> dict[tuple[str, int], Any]:
        changes = element.stretch.curve.changes
        return {(name, side): both[side] for name, both in changes.items() for side in (0, 1)}

    beta = betas_after(ring, list(product(sizes, (0, 1))), changes_of)
    rows = [(n, " or ".join(sorted(own)), beta[n, 0], beta[n, 1]) for n, own in sizes.items()]
    down, up = (_beta_with(ring, _higher(ring, s * _LEVEL_STEP)) for s in (-1, 1))
    rows.append((FLOOD, f"± {_LEVEL_STEP} m", down, up))
    for name, stack in ring.stacks.items():
        if stack.breach_probability < 1:
            scales = 0.9, min(1.1, 1 / stack.breach_probability)
            down, up = (_beta_with(ring, _scaled(ring, name, scale)) for scale in scales)
            rows.append((breach_variable(name), "± 10%", down, up))
    rows.sort(key=lambda row: (-round(abs(row[3] - row[2]), 9), row[0]))
    return pd.DataFrame(
        [(ring.name, *row) for row in rows],
        columns=["ring", "variable", "change", "beta_down", "beta_up"],
    )


def _higher(ring: Ring, step: float) -> Curves:
    """Each river stands so much higher at one of its own gauges."""
    floods, found = ring.floods, []
    for bank in ring.banks:
        gauges = list(bank.layout.gauge)
        gauge = gauges[0] if ring.year and floods.reference not in gauges else floods.reference
        levels = floods.at_reference(gauge, floods.at_gauge(gauge, ring.middles) + step)
        found.append(bank.fragility(levels))
    return found


def _scaled(ring: Ring, mechanism: str, scale: float) -> Curves:
    return [
        {mechanism: own[mechanism] * scale} if mechanism in own else {} for own in ring.by_river
    ]


def beta_after(ring: Ring, changes: dict[int, Array]) -> float:
    """After these changes in the cross-sections' β, by element."""
    named = {ring.elements[i].key: {0: change} for i, change in changes.items()}
    return betas_after(ring, [0], lambda element: named.get(element.key, {}))[0]


def _beta_with(ring: Ring, changed: Curves) -> float:
    curves = [{**own, **other} for own, other in zip(ring.by_river, changed, strict=True)]
    return float(beta_of(ring.per_year(curves)))
