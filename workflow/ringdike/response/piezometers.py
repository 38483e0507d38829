"""How far the head at a piezometer follows the river: as measured, and by blanket theory."""

from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array
from ringdike.model.ground import Ground
from ringdike.model.section import Section
from ringdike.reliability.problem import Values
from ringdike.response.aquifer import Aquifer, head_inputs, reaching_aquifers
from ringdike.response.places import column, shape_of

FEWEST_DAYS, LEAST_RISE = 5, 0.3
_DELAYS = (0.0, 0.5, 1.0, 2.0, 4.0, 8.0)
"""The time constants in days with which a head may trail the river."""
_FILTER = 0.5
"""The middle of a filter may lie so many metres outside its aquifer."""


@dataclass(frozen=True)
class Response:
    """The head's lasting rise for each metre of the river's. `river` is as the aquifer feels it."""

    slope: float
    error: float
    river: Array
    head: Array


def measured_response(river: Array, head: Array, wet_above: float) -> Response | None:
    """From the means of consecutive days, with NaN for a gap. Only days count on which the river
    stands against the dike, since at lower water it enters the aquifer elsewhere."""
    from scipy.signal import lfilter  # whose import takes a second

    days, known = np.arange(len(river)), np.isfinite(river)
    used = known & np.isfinite(head) & (river > wet_above)
    if used.sum() < FEWEST_DAYS or np.ptp(river[used]) < LEAST_RISE:
        return None
    whole, fits = np.interp(days, days[known], river[known]), []
    for delay in _DELAYS:
        kept = np.exp(-1 / delay) if delay else 0.0
        felt = (whole[0] + lfilter([1 - kept], [1, -kept], whole - whole[0]))[used]
        slope, zero = np.polyfit(felt, head[used], 1)
        fits.append((felt, slope, head[used] - zero - slope * felt))
    felt, slope, misses = min(fits, key=lambda fit: fit[2] @ fit[2])
    # A miss tends to last for days, so the days are not independent.
    alike = np.clip(misses[1:] @ misses[:-1] / max(misses @ misses, 1e-300), 0, 0.95)
    variance = misses @ misses / (len(misses) - 3) * (1 + alike) / (1 - alike)
    return Response(
        float(slope), float(np.sqrt(variance / (len(felt) * felt.var()))), felt, head[used]
    )


def response_inputs(section: Section) -> list[str]:
    return ["response_factor"] if "response_factor" in section.quantities else head_inputs(section)


def aquifer_at(section: Section, behind_toe: float, level: float) -> range | None:
    """Of those that pass under the dike, the one that holds this filter in the median ground."""
    if not (section.strata and section.aquifers):
        return None
    ground = Ground(section, {name: own.median for name, own in section.quantities.items()})
    borders = ground.borders(section.profile.inner_toe + behind_toe)
    holding = (
        own
        for own in reaching_aquifers(section)
        if borders[own.stop] - _FILTER <= level <= borders[own.start] + _FILTER
    )
    return next(holding, None)


def modelled_response(
    section: Section, strata: range, behind_toe: float, x: Values, low: float, high: float
) -> Array:
    """For each sample, between these levels of the river. A `response_factor` stands for it."""
    if "response_factor" in x:
        return np.asarray(np.minimum(x["response_factor"], 1.0))
    medians = {name: section.quantities[name].median for name in x}
    aquifer, ground = Aquifer(Ground(section, medians), strata), Ground(section, x)
    shape = shape_of(high, *x.values())
    at = column([section.profile.inner_toe + behind_toe, *aquifer.places(ground)], shape)
    entry = aquifer.entry_length(ground, shape)
    lower, upper = (aquifer.heads(ground, level, at, entry)[0] for level in (low, high))
    return np.asarray((upper - lower) / (high - low))
