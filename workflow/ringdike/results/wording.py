"""Numbers and names as the report writes them: no more digits than they deserve."""

import math
import re
from functools import cache

from ringdike.model.beta import BETA_RANGE
from ringdike.results import summary
from ringdike.support.units import split_unit

MISSING = "–"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_METHODS = {
    "quadrature": "Quadrature",
    "hohenbichler": "Hohenbichler–Rackwitz",
    "simulation": "Random-field simulation",
    "fosm": "FOSM",
    "form": "FORM",
    "sorm": "SORM",
    "monte_carlo": "Monte Carlo",
    "latin_hypercube": "Latin hypercube",
}
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_NAMES = {
    **{"d70": "grain size d70", "crest": "crest level", "crest error": "error in the crest level"},
    **{"creep factor bligh": "Bligh's creep factor", "creep factor lane": "Lane's creep factor"},
    **{"foreland": "width of the foreland", "hinterland": "width of the hinterland"},
    **{"shansep ratio": "SHANSEP ratio", "shansep exponent": "SHANSEP exponent"},
    **{"usace critical gradient": "critical gradient (USACE)", "runup factor": "run-up factor"},
}


def fixed(value: float | None, decimals: int = 2) -> str:
    if value is None or math.isnan(value):
        return MISSING
    return f"{value:z,.{decimals}f}".replace("-", "−")


def signed(value: float) -> str:
    return ("+" if round(value, 2) > 0 else "") + fixed(value)


def beta(value: float, cross_section: float = math.nan) -> str:
    """A section's β is a bound too if that of its cross-section is: the length only lowers it."""
    low, high = BETA_RANGE
    if value >= high - 0.005:
        return f"> {high:g}"
    if value <= low + 0.005:
        return f"< {fixed(low, 0)}"
    if cross_section >= high - 0.05:
        return f"> {fixed(math.floor(value * 10) / 10, 1)}"
    return fixed(value, 1 if value >= 6 else 2)


def one_in(probability: float) -> str:
    return MISSING if math.isnan(probability) else summary.one_in(max(probability, 1e-300))


def about(probability: float) -> str:
    text = one_in(probability)
    return f"about {text}" if text.startswith("1 in") else text


def chance(probability: float) -> str:
    """A probability given a flood: a percentage, or odds if it is small."""
    if probability > 0.99:
        return "> 99%"
    return f"{100 * probability:.2g}%" if probability >= 0.001 else one_in(probability)


def percent(probability: float) -> str:
    """A probability that the user gave, which is therefore not rounded to a bound."""
    return f"{number(100 * probability, 4)}%"


def share(fraction: float) -> str:
    if 0 < fraction < 0.005:
        return "< 1%"
    return "> 99%" if 0.995 <= fraction < 1 else f"{fraction:.0%}"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def number(value: float, digits: int = 3) -> str:
    """To so many significant digits, without trailing zeros."""
    if math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞"
    if value and not 1e-3 <= abs(value) < 1e6:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{float(mantissa):g} × {power_of_ten(int(exponent))}".replace("-", "−")
    return f"{float(f'{value:.{digits}g}'):z,g}".replace("-", "−")


def safety_factor(value: float) -> str:
    return "> 10" if value > 10 else fixed(value)


def money(value: float) -> str:
    """To three digits."""
    for size, word in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if abs(value) >= 0.9995 * size:
            return f"{number(value / size)} {word}"
    return number(value) if value else "0"


def label(mechanism: str) -> str:
    return mechanism.replace("_", " ")


def method(name: str) -> str:
    """A method's name, or several of them, as an engineer writes it."""
    return re.sub(r"\w+", lambda word: _METHODS.get(word[0], label(word[0])), name)


@cache
def variable(name: str) -> str:
    """In words: `clay.friction_angle` is the friction angle of clay."""
    if name.startswith(("breach after ", "local breach after ")):
        return label(name)
    if name.startswith("correlation of ") and len(pair := name[15:].split(" and ")) == 2:
        return f"correlation of the {variable(pair[0])} and the {variable(pair[1])}"
    if name.startswith("border "):
        return name
    soil, _, quantity = name.rpartition(".")
    if soil and (stratum := re.fullmatch(r"thickness_(\d+)", quantity)):
        place = int(stratum[1])
        which = _ORDINALS[place - 2] if 2 <= place <= len(_ORDINALS) + 1 else f"{place}th"
        return f"thickness of the {which} stratum of {soil}"
    words = label(split_unit(quantity)[0])
    if quantity.endswith("_curve"):
        words = f"given curve for {label(quantity.removesuffix('_curve'))}"
    return _NAMES.get(words, words) + f" of {soil}" * bool(soil)


def sentence(text: str) -> str:
    """With a capital and a full stop."""
    first = text.partition(" ")[0]
    capital = text[:1].upper() if first.isascii() and first.isalpha() else text[:1]
    return capital + text[1:] + "." * (text[-1:] not in ".?!")


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"
