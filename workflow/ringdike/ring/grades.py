"""Grades A, B and C by safety factor, β and probability (Anqing study, Table 10.6)."""

import math
from collections.abc import Iterable

from scipy.special import ndtr

from ringdike.config.keys import Grades


def grade_mechanism(mechanism: str, safety_factor: float, beta: float, limits: Grades) -> str:
    """The worst grade of the three indices. Each pair of limits is (for A, for B)."""
    grades = [
        _grade(beta, *limits.beta),
        _grade(-ndtr(-beta), *(-limit for limit in limits.probability)),
    ]
    if mechanism in limits.safety_factor and not math.isnan(safety_factor):
        grades.append(_grade(safety_factor, *limits.safety_factor[mechanism]))
    return max(grades)


def grade_section(grades: Iterable[str], complete: bool) -> str:
    """The worst grade. With a mechanism not assessed, only a C is certain."""
    worst = max(grades, default="")
    return worst if worst == "C" or (complete and worst) else "not graded"


def _grade(value: float, limit_a: float, limit_b: float) -> str:
    return "A" if value > limit_a else "B" if value >= limit_b else "C"
