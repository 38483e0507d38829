"""The plans that an authority chooses between, each checked on the real ring."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ringdike.arrays import Indices
from ringdike.config.decisions import Standard, Strengthening
from ringdike.decisions import series
from ringdike.decisions.options import Options
from ringdike.decisions.risk import Consequences, Risk
from ringdike.model.beta import beta_of
from ringdike.results.tables import TABLES
from ringdike.ring.combine import Ring

Found = tuple[Indices | None, bool]
"""A plan, and whether the search proved that no other is better."""

_ATTEMPTS = 5
_CLOSE = 0.97


def present_value(rate: float, years: int) -> float:
    """Of one unit a year, the first of them now."""
    return float(((1 + rate) ** -np.arange(years)).sum())


class Planner:
    def __init__(self, options: Options) -> None:
        self.options, self._rings = options, dict[bytes, Ring]()

    def ring(self, plan: Indices) -> Ring:
        if (key := plan.tobytes()) not in self._rings:
            self._rings[key] = self.options.built(plan)
        return self._rings[key]

    def meeting(self, standard: float, search: Callable[[float], Found]) -> Found:
        """The search's sum is not quite the ring, so its target moves until that just passes."""
        model, target, passed = self.options.by_probability, standard, list[Found]()
        for _ in range(_ATTEMPTS):
            plan, proved = search(target)
            if plan is None:  # the strongest plan may still pass
                plan, proved = model.descent.start, False
            real, guessed = self.ring(plan).annual, model.harm_of(plan)
            passed += [(plan, proved)] * (real <= standard)
            if (not plan.any() and passed) or _CLOSE * standard <= real <= standard:
                break
            target = guessed * standard / real * (0.99 if real > standard else 1)
        return min(passed, key=lambda found: model.cost_of(found[0]), default=(None, False))  # type: ignore[arg-type]

    def cheapest(self, target: float) -> Found:
        return series.best_plan(self.options.by_probability, series.within_standard(target))

    def same_beta(self, target: float) -> Found:
        """Each section takes the cheapest measure that reaches one β, or else its best. That β is
        the lowest at which the ring meets the target."""
        model = self.options.by_probability
        alone = [model.harm(terms) for terms in model.terms]

        def plan(limit: float) -> Indices:
            return np.array([(own <= max(limit, own.min())).argmax() for own in alone])

        limits = np.unique(np.concatenate(alone))
        low, high = -1, len(limits)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (
                (middle, high) if model.harm_of(plan(limits[middle])) <= target else (low, middle)
            )
        return plan(limits[low]) if low >= 0 else None, False


def plan_tables(
    options: Options, consequences: Consequences, wanted: Strengthening, standard: Standard | None
) -> dict[str, pd.DataFrame]:
    planner, model = Planner(options), options.by_probability
    worth = present_value(wanted.discount_rate, wanted.horizon_years)
    plans: dict[str, Found] = {"as it is": (np.zeros(len(options.costs), dtype=int), False)}
    if standard:
        plans["standard"] = planner.meeting(standard.probability, planner.cheapest)
        plans["same beta"] = planner.meeting(standard.probability, planner.same_beta)
    if wanted.budget:
        plans["budget"] = series.best_plan(model, series.within_budget(wanted.budget))
    if by_damage := options.by_damage(consequences):
        plans["economic"] = series.best_plan(by_damage, series.cost_plus_risk(worth))
    name, rows, works = options.ring.name, list[dict[str, Any]](), []
    for title, (plan, proved) in plans.items():
        if plan is None:
            rows.append(
                {"ring": name, "plan": title, "note": "the measures cannot reach the standard"}
            )
            continue
        ring, cost, chosen = planner.ring(plan), model.cost_of(plan), options.chosen(plan)
        damage = Risk(ring, consequences).expected("damage")
        rows.append(
            {"ring": name, "plan": title, "sections": len(chosen), "cost": cost}
            | {"annual_probability": ring.annual, "beta": beta_of(ring.annual)}
            | {"annual_damage": damage, "cost_plus_risk": cost + worth * damage}
            | {"proved_best": proved, "note": ""}
        )
        works += [(name, title, section, own.name, own.cost) for section, own in chosen.items()]
    return {
        "plans": pd.DataFrame(rows),
        "plan_works": TABLES["plan_works"].of_rows(works),
        "plan_options": _option_table(options),
        "order_of_works": _order_table(options),
    }


def _option_table(options: Options) -> pd.DataFrame:
    model, rows = options.by_probability, []
    whole = sum(terms[0] for terms in model.terms)
    for i, section in enumerate(options.ring.layout.section):
        others = np.maximum(whole - model.terms[i][0], 0)
        kept = {option.name for option in options.options[i]}
        for option, hazards in options.tried[i]:
            terms = hazards**options.powers
            alone, ring = float(model.harm(terms)), float(model.harm(others + terms))
            effect = alone, beta_of(alone), beta_of(ring), option.name not in kept
            rows.append((options.ring.name, section, option.name, option.cost, *effect))
    return TABLES["plan_options"].of_rows(rows)


def _order_table(options: Options) -> pd.DataFrame:
    """A later measure at a section replaces its earlier one, for the difference in cost."""
    model, rows = options.by_probability, []
    for step, (before, plan) in enumerate(pairwise(series.order_of_works(model)), start=1):
        totals = model.cost_of(plan), beta_of(model.harm_of(plan))
        for i in np.flatnonzero(plan != before):
            section, own = options.ring.layout.section.iloc[i], options.options[i]
            more = own[plan[i]].cost - own[before[i]].cost
            rows.append((options.ring.name, step, section, own[plan[i]].name, more, *totals))
    return TABLES["order_of_works"].of_rows(rows)
