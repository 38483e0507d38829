"""Read a reliability case from JSON."""

import json
import keyword
import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

from ringdike import errors
from ringdike.errors import InputError
from ringdike.reliability import distributions as laws
from ringdike.reliability.distributions import Distribution, truncated
from ringdike.reliability.expression import compile_system
from ringdike.reliability.moments import FAMILIES, by_moments
from ringdike.reliability.problem import Problem, RandomModel
from ringdike.support.case_file import read_case_file

MOST_VARIABLES = 300
_REMARKS = ("source", "name", "title", "description", "comment", "unit")
_KEYS = ("variables", "limit_state", "constants", "correlation", "correlations", *_REMARKS)
_FAMILY_ALIASES = {
    "gaussian": "normal",
    "truncatednormal": "normal",
    "shiftedlognormal": "lognormal",
    "pearsoniii": "pearson3",
    "deterministic": "constant",
    "table": "tabulated",
}
_KEY_ALIASES = {"std": "sd", "lower": "low", "upper": "high", "loc": "location", "skewness": "skew"}
_SHAPE_KEYS = {
    "lognormal": ("shift",),
    "weibull": ("shift",),
    "gev": ("shape",),
    "pearson3": ("skew", "shape"),
    "triangular": ("mode",),
}
_OWN_PARAMETERS: list[tuple[str, str, Callable[..., Distribution]]] = [
    # family, its parameters (those after the bar are optional), constructor
    ("uniform", "low high |", laws.Uniform),
    ("triangular", "low mode high |", laws.Triangular),
    ("beta", "a b | low high", laws.Beta),
    ("gumbel", "location scale |", laws.Gev),
    ("gev", "location scale shape |", laws.Gev),
    (
        "weibull",
        "scale shape | shift",
        lambda scale, shape, shift=0: laws.Weibull(scale, shape, shift),
    ),
    ("exponential", "mean | shift", lambda mean, shift=0: _exponential(mean - shift, shift)),
    ("exponential", "rate | shift", lambda rate, shift=0: _exponential(rate and 1 / rate, shift)),
    ("tabulated", "values probabilities |", laws.Tabulated),
]


@dataclass(frozen=True, eq=False)
class Case:
    source: str
    problem: Problem


def read_case(path: Path) -> Case:
    """The case in a file. An InputError names the file, each faulty key and its remedy."""
    faults: list[errors.Problem] = []

    @contextmanager
    def at(key: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            faults.append(errors.Problem(str(path), f"{key}: {str(error).rstrip('.?')}"))

    def stop_at_faults() -> None:
        if faults:
            raise InputError(faults)

    case = read_case_file(path, whole_numbers=float)
    with at("the case"):
        _check_keys(_object(case), _KEYS, required=("variables", "limit_state"))
    stop_at_faults()
    entries: dict[str, Distribution | float] = {}
    names: list[str] = []
    for group in ("variables", "constants"):
        with at(group):
            if len(_object(case.get(group, {}))) > MOST_VARIABLES:
                raise InputError(f"has more than {MOST_VARIABLES} entries")
            for name, entry in case.get(group, {}).items():
                with at(f"{group}.{name}"):
                    names.append(name)
                    _check_name(name, names)
                    entries[name] = _variable(entry) if group == "variables" else _number(entry)
    with at("limit_state"):
        if not isinstance(case["limit_state"], str):
            raise InputError('must be text, such as "r - s"')
        conditions, cut_sets = compile_system(case["limit_state"], names)
    stop_at_faults()
    constants = {name: entry for name, entry in entries.items() if isinstance(entry, float)}
    variables = {name: entry for name, entry in entries.items() if not isinstance(entry, float)}
    with at("correlation"):
        if "correlation" in case and "correlations" in case:
            raise InputError("is also given as correlations; keep one")
        given = case.get("correlation", case.get("correlations", []))
        model = RandomModel(variables, constants, _correlation(given, list(case["variables"])))
    stop_at_faults()
    problem = Problem(model, lambda x, _: [partial(c, x) for c in conditions], 1, cut_sets)
    return Case(str(case.get("source", "")), problem)


def _object(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError('must be a JSON object; write it as {"key": value, ...}')
    return value


def _number(value: Any, key: str = "the value") -> float:
    if not isinstance(value, float) or not abs(value) < 1e100:
        shown = json.dumps(value, ensure_ascii=False)[:40]
        raise InputError(f"{key} must be a finite number without quotes, not {shown}")
    return value


def _check_keys(given: dict[str, Any], known: tuple[str, ...], required: tuple[str, ...]) -> None:
    for key in given:
        if key not in known:
            close = get_close_matches(key.lower(), known, n=1)
            usable = ", ".join(name for name in known if name not in _REMARKS)
            raise InputError(f"{key} is not a known key here; use {close[0] if close else usable}")
    if missing := [key for key in required if key not in given]:
        raise InputError(f"needs {' and '.join(missing)}")


def _check_name(name: str, names: list[str]) -> None:
    if not name.isidentifier() or keyword.iskeyword(name):
        raise InputError(
            "cannot be used in an expression; use letters, digits and underscores, start with a "
            "letter, and avoid reserved words such as lambda"
        )
    if names.count(name) > 1:
        raise InputError("is both a variable and a constant; keep one")


def _variable(entry: Any) -> Distribution | float:
    if not isinstance(entry, dict):
        return _number(entry)
    family = _family(entry.get("distribution"))
    given: dict[str, Any] = {}
    for written, value in entry.items():
        key = _KEY_ALIASES.get(written) or written
        if key in given:
            raise InputError(f"{key} is given twice; keep one")
        if key in ("values", "probabilities") and isinstance(value, list):
            given[key] = tuple(_number(item, f"each of the {key}") for item in value)
        elif key in ("values", "probabilities"):
            raise InputError(f"{key} must be a list of numbers")
        elif key not in ("distribution", *_REMARKS):
            given[key] = _number(value, key)
    if family == "constant":
        _check_keys(given, ("value",), required=("value",))
        return float(given["value"])
    for name, parameters, build in _OWN_PARAMETERS:
        required, optional = (tuple(part.split()) for part in parameters.split("|"))
        by_spread = "sd" in given or "cov" in given
        fits = required[0] in given or family not in (
            "exponential",
            "beta",
            "gumbel",
            "gev",
            "weibull",
        )
        if name == family and fits and (not by_spread or family == "tabulated"):
            own = required + optional
            _check_keys(given, tuple(dict.fromkeys((*own, "low", "high"))), required)
            parent = build(**{key: given[key] for key in own if key in given})
            return (
                parent if "low" in own else truncated(parent, given.get("low"), given.get("high"))
            )
    return _from_moments(family, given)


def _family(text: Any) -> str:
    known = (*FAMILIES, "gamma", "tabulated", "constant")
    letters = re.sub(r"[\s_-]", "", str(text).lower())
    family = _FAMILY_ALIASES.get(letters, letters)
    if family not in known:
        what = "needs a distribution" if text is None else f"{text!r} is not a known distribution"
        raise InputError(f"{what}; use one of {', '.join(known)}")
    return family


def _from_moments(family: str, given: dict[str, float]) -> Distribution | float:
    shape_keys = _SHAPE_KEYS.get(family, ())
    spread = "cov" if "cov" in given and "sd" not in given else "sd"
    _check_keys(given, ("mean", spread, "low", "high", *shape_keys), required=("mean", spread))
    shapes = [given[key] for key in shape_keys if key in given]
    if len(shapes) > 1:
        raise InputError(f"takes {' or '.join(shape_keys)}, not both")
    mean, low, high = given["mean"], given.get("low"), given.get("high")
    if spread == "cov" and mean == 0:
        raise InputError("a cov needs a mean other than zero; give the sd")
    sd = given["sd"] if spread == "sd" else given["cov"] * abs(mean)
    if sd == 0 and given.get("low", -math.inf) <= mean <= given.get("high", math.inf):
        return mean
    if family == "gamma":
        if mean <= 0:
            raise InputError("a gamma needs a mean above 0")
        family, shapes = "pearson3", [2 * sd / mean]
    return by_moments(family, mean, sd, shape=shapes[0] if shapes else None, low=low, high=high)


def _exponential(scale: float, shift: float) -> Distribution:
    if scale <= 0:
        raise InputError("an exponential needs a positive rate, or a mean above its shift")
    return laws.Weibull(scale, 1.0, shift)


def _correlation(given: Any, names: list[str]) -> dict[tuple[str, str], float]:
    """From [[a, b, ρ], ...], from {a: {b: ρ}}, or from the full matrix in the variables' order."""
    if isinstance(given, dict) and all(isinstance(row, dict) for row in given.values()):
        given = [[a, b, rho] for a, row in given.items() for b, rho in row.items()]
    form = 'write it as [["a", "b", 0.5], ...], or as the full matrix of the variables'
    if not isinstance(given, list) or not all(isinstance(row, list) for row in given):
        raise InputError(form)
    if given and all(isinstance(item, float) for row in given for item in row):
        if {len(given), *map(len, given)} != {len(names)}:
            raise InputError(f"the matrix needs {len(names)} rows and columns, one a variable")
        given = [[a, b, given[i][j]] for i, a in enumerate(names) for j, b in enumerate(names)]
    pairs: dict[tuple[str, str], float] = {}
    for row in given:
        if len(row) != 3 or not all(isinstance(name, str) for name in row[:2]):
            raise InputError(form)
        a, b, rho = *sorted(row[:2]), _number(row[2], "a correlation")
        if pairs.setdefault((a, b), rho) != rho:
            raise InputError(f"that of {a} and {b} is given twice with different values")
    return {
        (a, b): rho
        for (a, b), rho in pairs.items()
        if not (a in names and b in names and rho == (a == b))
    }
