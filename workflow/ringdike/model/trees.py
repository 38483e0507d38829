"""Fault and event trees, as the configuration writes them."""

import math
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any, NamedTuple

from ringdike.errors import InputError

_MOST_CUT_SETS = 2000


class Event(NamedTuple):
    name: str
    probability: float


CutSet = frozenset[str | Event]
Step = tuple[str, bool, float]
"""An event, whether it happened, and the probability of that."""


def minimal_cut_sets(tree: str | Mapping[str, Any]) -> list[CutSet]:
    """The smallest sets of mechanisms and events that together fail a section."""
    if isinstance(tree, str):
        return [frozenset([tree])]
    if tree.get("event") is not None:
        return [frozenset([Event(tree["event"], tree["probability"])])]
    if tree.get("any"):
        return _minimal(cut_set for branch in tree["any"] for cut_set in minimal_cut_sets(branch))
    found: list[CutSet] = [frozenset()]
    for branch in tree["all"]:
        found = _minimal(a | b for a, b in product(found, minimal_cut_sets(branch)))
    return found


def _minimal(cut_sets: Iterable[CutSet]) -> list[CutSet]:
    distinct = list(dict.fromkeys(cut_sets))
    if len(distinct) > _MOST_CUT_SETS:
        raise InputError(f"The fault tree has over {_MOST_CUT_SETS} cut sets. Simplify it.")
    return [a for a in distinct if not any(b < a for b in distinct)]


def any_event_set(event_sets: list[frozenset[Event]]) -> float:
    """The probability that all events of at least one set happen; events are independent."""
    events = sorted({event for event_set in event_sets for event in event_set})
    total = 0.0
    for state in product((True, False), repeat=len(events)):
        happened = {event for event, yes in zip(events, state, strict=True) if yes}
        if any(event_set <= happened for event_set in event_sets):
            total += math.prod(
                e.probability if e in happened else 1 - e.probability for e in events
            )
    return min(total, 1.0)


def event_paths(tree: str | Mapping[str, Any]) -> list[tuple[tuple[Step, ...], str, float]]:
    """Every way through an event tree: its steps, its outcome and its probability."""
    if isinstance(tree, str):
        return [((), tree, 1.0)]
    branches = ("then", True, tree["probability"]), ("else", False, 1 - tree["probability"])
    return [
        (((tree["event"], happened, chance), *steps), outcome, chance * probability)
        for key, happened, chance in branches
        for steps, outcome, probability in event_paths(tree[key])
    ]
