"""In words, what stands between first damage and a breach, and where that is in doubt."""

from typing import Any

from ringdike.model.parameters import HIGH_WATER
from ringdike.ring.combine import Ring

_OFTEN = 0.02
"""A section with first damage this often in a year has probably had it before."""
_STEADY = (
    "piping is taken as steady, since nothing tells how long a flood lasts; give the gauge a daily "
    f"series, or give {HIGH_WATER}"
)
_NO_GAUGE = "without a gauge a second flood is taken as certain, so every slip counts as a breach"
_REPLACED = f"{HIGH_WATER} is not used, since the gauge's series tells how long its floods last"
_OLD_PIPE = (
    "first damage is so frequent here that earlier floods may have left a pipe beyond its critical "
    "length, which the breach probability leaves out; judge by first damage unless that is excluded"
)


def basis_of(ring: Ring, row: Any, mechanism: str) -> str:
    """Of one row of the layout."""
    curves, mode = ring.outcomes[row.section][mechanism].curves, ring.modes[mechanism]
    setting, parts = ring.setting(row, mechanism), []
    growth = next((curve.growth for curve in curves if curve.growth), None)
    if growth and (duration := setting.duration or growth.duration):
        origin = "from the gauge's series" if setting.duration else "as given"
        hours = f"{duration.mean:.0f}" + f" ± {duration.sd:.0f}" * bool(duration.sd)
        parts.append(f"the pipe must grow through in a flood of {hours} h, {origin}")
    if setting.exceedance and any(curve.slips for curve in curves):
        parts.append("the remains must fail, at once or in a second flood")
    if event := setting.event:
        parts.append(f"a chance of {event.probability:.3g} for each {event.place_m:g} m")
    if mode.breach_probability < 1:
        parts.append(f"a chance of {mode.breach_probability:.3g} for the whole ring")
    return "; ".join(parts)


def breach_notes(ring: Ring) -> list[tuple[str, str, str]]:
    """Each warning's section, mechanism and text."""
    notes = []
    damage = {(own.stretch.section, own.mechanism): own.annual for own in ring.damage.elements}
    for row in ring.rows:
        series = ring.durations.get(row.gauge)
        for name in ring.modes:
            for curve in ring.outcomes[row.section][name].curves:
                growth, often = curve.growth, row.gauge and damage[row.section, name] > _OFTEN
                doubts = {
                    _NO_GAUGE: curve.slips and not row.gauge,
                    _STEADY: growth and not (series or growth.duration),
                    _REPLACED: growth and series and growth.duration,
                    _OLD_PIPE: growth and (series or growth.duration) and often,
                }
                notes += [(row.section, name, text) for text, holds in doubts.items() if holds]
    return list(dict.fromkeys(notes))
