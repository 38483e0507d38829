"""How the templates write a value."""

import math
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from ringdike.results import findings, wording
from ringdike.results.store import Row
from ringdike.support.shown_units import Units

_WORDINGS = (
    *(wording.about, wording.beta, wording.chance, wording.fixed, wording.label, wording.number),
    *(wording.method, wording.money, wording.one_in, wording.percent, wording.signed),
    *(wording.safety_factor, wording.sentence, wording.share, wording.variable, findings.records),
)
_DISTRIBUTIONS = {
    **{"student": "Student's t", "log-student": "Student's t of the logarithm"},
    **{"gumbel": "Gumbel", "weibull": "Weibull", "rayleigh": "Rayleigh"},
}


def filters(units: Units) -> dict[str, Callable[..., Any]]:
    """`to` converts an SI value, and `level` adds the unit."""
    named: dict[str, Any] = {own.__name__: own for own in (*_WORDINGS, opener, openers, by)}
    return {
        **named,
        **{"counted": wording.count, "to": units.value, "unit": units.name, "level": units.level},
        **{"stretch": units.length, "chainage": units.chainage, "in_units": units.text},
        "made": lambda row: made_of(row, units),
    }


def opener(section: str, page: str = "") -> Markup:
    """A link to the section's view, which may be on another page."""
    link = Markup('<a href="{}#section/{}">{}</a>')
    return link.format(page, quote(section, safe=""), section) if section else Markup()


def openers(sections: Iterable[str], most: int | None = None) -> Markup:
    names = list(sections)
    more = f" and {len(names) - most:,} more" if most and len(names) > most + 1 else ""
    return Markup(", ").join(map(opener, names[:most] if more else names)) + more


def by(value: float | None) -> Markup:
    """The attribute by which a cell sorts."""
    return Markup("" if value is None or math.isnan(value) else f' data-value="{value:.10g}"')


def made_of(row: Row, units: Units) -> str:
    """What became of the cell behind a row of inputs.csv."""
    if math.isnan(row["mean"]):
        return "as drawn"

    def amount(key: str, digits: int) -> str:
        return wording.number(units.value(row[key], row["unit"]), digits)

    unit = units.name(row["unit"])
    unit = " " * (unit not in ("", "°")) + unit
    if not row["sd"]:
        return f"{amount('mean', 6 if units.value(1, row['unit']) == 1 else 5)}{unit}, fixed"
    name = _DISTRIBUTIONS.get(row["distribution"], wording.label(row["distribution"]))
    parts = [f"{amount('mean', 3)} ± {amount('sd', 2)}{unit}", name]
    if row["distribution"].endswith("student"):  # its limits are only those of what is possible
        return f"{', '.join(parts)} with {row['shape']:.0f} degrees of freedom"
    parts += [f"shape {wording.number(row['shape'])}"] * math.isfinite(row["shape"])
    ends = (("low", "at least"), ("high", "at most"))
    parts += [f"{words} {amount(key, 3)}" for key, words in ends if math.isfinite(row[key])]
    return ", ".join(parts)
