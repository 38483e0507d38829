"""The units in which people read a result. Everything is computed and stored in SI."""

import math
import re
from dataclasses import dataclass
from typing import Any, Literal

from ringdike.support.units import FOOT, conversions

_PSF, _PLF = conversions("kpa")["psf"], conversions("kn_m")["lb_ft"]
_MILE, _ACRE_FOOT = 5280 * FOOT, 43560 * FOOT**3
_US = {
    **{
        "m": ("ft", FOOT),
        "cm": ("in", 2.54),
        "km": ("mi", _MILE / 1000),
        "1/m": ("1/ft", 1 / FOOT),
    },
    **{"m²": ("ft²", FOOT**2), "km²": ("mi²", (_MILE / 1000) ** 2), "m³": ("ft³", FOOT**3)},
    **{"million m³": ("acre-ft", _ACRE_FOOT / 1e6), "m³/m": ("ft³/ft", FOOT**2)},
    **{"m/s": ("ft/s", FOOT), "m²/s": ("ft²/s", FOOT**2), "m³/s": ("cfs", FOOT**3)},
    **{"l/s/m": ("cfs/ft", 1000 * FOOT**2), "mm a year": ("in a year", 25.4)},
    **{"kPa": ("psf", _PSF), "kPa/m": ("psf/ft", _PSF / FOOT), "kN/m": ("lb/ft", _PLF)},
    **{"kN/m³": ("pcf", conversions("kn_m3")["pcf"]), "kNm/m": ("lb·ft/ft", _PLF * FOOT)},
}
"""For each SI unit the customary one, and its size in the former. Grain sizes stay in mm."""
_NUMBER = r"[-−+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
_SPELT = "|".join(
    re.escape(unit).replace("²", "[²2]").replace("³", "[³3]")
    for unit in sorted(_US.keys() - {"1/m"}, key=len, reverse=True)
)
_AMOUNTS = re.compile(
    rf"(?<![\w.+:/])({_NUMBER}(?:(?: to | and | or | ± |, ){_NUMBER})*)[ \xa0]({_SPELT})(?![\w/])"
)
_QUOTED = re.compile(r"((?<!\w)'[^']*'(?!\w))")


def spelt(unit: str) -> str:
    """As a report writes what a table spells kN/m3."""
    return {"deg": "°", "-": ""}.get(unit, unit.replace("m2", "m²").replace("m3", "m³"))


@dataclass(frozen=True)
class Units:
    system: Literal["si", "us"] = "si"

    def _of(self, unit: str) -> tuple[str, float]:
        same = spelt(unit), 1.0
        return _US.get(same[0], same) if self.system == "us" else same

    def name(self, unit: str) -> str:
        return self._of(unit)[0]

    def value(self, value: Any, unit: str = "m") -> Any:
        """Of a number or an array in that SI unit."""
        return None if value is None else value / self._of(unit)[1]

    def level(self, metres: float | None, decimals: int = 2) -> str:
        """A level or a size, with its unit."""
        if metres is None or math.isnan(metres):
            return "–"
        return f"{self.value(metres):z,.{decimals}f} {self.name('m')}".replace("-", "−")

    def length(self, metres: float) -> str:
        """Of a stretch of dike."""
        if (long := self.value(metres / 1000, "km")) >= 1:
            return f"{long:,.1f} {self.name('km')}"
        return self.level(metres, 0)

    def chainage(self, metres: float) -> str:
        """As 12+345 in metres, or as the station 405+02 in feet."""
        whole, digits = round(self.value(metres)), 2 if self.system == "us" else 3
        first, rest = divmod(abs(whole), 10**digits)
        return f"{'−' * (whole < 0)}{first}+{rest:0{digits}}"

    def text(self, sentence: str) -> str:
        """With its amounts converted. What it quotes from a user's file stays as it was typed."""
        if self.system == "si":
            return sentence
        parts = _QUOTED.split(sentence)
        parts[::2] = (_AMOUNTS.sub(self._amounts, part) for part in parts[::2])
        return "".join(parts)

    def _amounts(self, found: re.Match[str]) -> str:
        def converted(number: re.Match[str]) -> str:
            value = self.value(float(number[0].replace(",", "").replace("−", "-")), found[2])
            sign = "+" * number[0].startswith("+")
            if "e" in number[0] or 0 < abs(value) < 0.1:
                return f"{sign}{value:.3g}"
            decimals = 0 if abs(value) >= 1e4 else len(number[0].partition(".")[2])
            return f"{sign}{value:z,.{max(decimals, int(abs(value) < 20))}f}"

        # In "at row 3, 12.5 m" the first is no amount, so a list must be alike in its decimals.
        *before, last = found[1].split(", ")
        start = max((i + 1 for i, own in enumerate(before) if "." not in own), default=0)
        amounts = re.sub(_NUMBER, converted, ", ".join([*before[start:], last]))
        return ", ".join([*before[:start], f"{amounts} {self.name(found[2])}"])


SI = Units()
