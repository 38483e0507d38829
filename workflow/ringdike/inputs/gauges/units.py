"""The units of levels and discharges, and how files spell them."""

import re
from dataclasses import dataclass

from ringdike.inputs.tables.columns import identifier

FOOT = 0.3048


@dataclass(frozen=True)
class Unit:
    name: str
    quantity: str
    factor: float
    """To metres or m³/s."""
    spelling: str


_SECOND = r"_?(?:per_|p)?(?:s|sec|second|sek)(?:_?1)?"
_DATUM = r"(?:nap|aod|od|asl|amsl|msl|ahd|nn|nhn|taw|ngf|navd\d*|ngvd\d*)?"
UNITS = {
    unit.name: unit
    for unit in (
        Unit("kcfs", "discharge", 1000 * FOOT**3, "kcfs"),
        Unit("ft3/s", "discharge", FOOT**3, rf"cfs|cusecs?|(?:ft_?3|cubic_feet|cu_ft){_SECOND}"),
        Unit(
            "m3/s",
            "discharge",
            1,
            rf"cms|cumecs?|(?:m_?3|cubic_met(?:er|re)s?){_SECOND}|立方米_?每?秒",
        ),
        Unit("l/s", "discharge", 1e-3, rf"l_s(?:_?1)?|lps|lit(?:er|re)s{_SECOND}"),
        Unit("ML/d", "discharge", 1 / 86.4, "ml_(?:per_)?d(?:ay)?"),
        Unit("ft", "level", FOOT, f"ft{_DATUM}|feet|foot"),
        Unit("mm", "level", 1e-3, f"mm{_DATUM}|millimet(?:er|re)s?|毫米"),
        Unit("cm", "level", 1e-2, f"cm{_DATUM}|centimet(?:er|re)s?|厘米"),
        Unit("dm", "level", 1e-1, "dm"),
        Unit("m", "level", 1, f"m{_DATUM}|met(?:er|re)s?|米"),
    )
}
SI = {"level": UNITS["m"], "discharge": UNITS["m3/s"]}
_STRANGE = re.compile(
    r"(?:^|_)(?:x?1_?000|x?10_?[2-6]|thousands?|in|inch(?:es)?|mgd|gpm|acre|af|km\d?|[hd]m3|m_?3|ft_?3"
    r"|(?:m|mm|cm|ft)_(?:per_)?(?:s|d|day|h))(?:_|$)|[万亿]"
)


def unit_in(text: str) -> Unit | None:
    """The unit that a heading or a remark names."""
    name = identifier(text)
    return next((u for u in UNITS.values() if re.search(_whole(u.spelling), name)), None)


def has_strange_unit(title: str) -> bool:
    """It names a unit or a multiple that is not known, so that no unit may be assumed."""
    name, unit = identifier(title), unit_in(title)
    if unit is None:
        return bool(_STRANGE.search(name) or re.search(r"[(\[].*/.*[)\]]", title))
    name = re.sub(r"(?:^|_)in_", "_", name)  # as in 'level in m'
    rest = re.sub(_whole(unit.spelling), "_", name) if unit.quantity == "discharge" else name
    return bool(_STRANGE.search(rest))


def _whole(spelling: str) -> str:
    return rf"(?<![a-z0-9])(?:{spelling})(?![a-z0-9])"
