"""The record of a gauge, and its return-level plot."""

from dataclasses import replace
from typing import Any

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.model.flood import Flood, FloodFit, Peak
from ringdike.plots.drawing import HALF, Drawing
from ringdike.plots.palette import INK, MUTED, SHALLOWS, WATER, Key, line_keys
from ringdike.plots.sketch import Panels, Sketch

_PERIODS = (1.1, 2, 10, 100, 1000, 10_000)
_GAUGED = Key("annual maxima", INK, "dot")
_BOUNDS = Key("at least this, or a range", "#e69f00", "dot", width=2.4)
_LOW = Key("low outliers", "#a9b4be", "dot")
_BELOW = Key("other years stayed below", "#f3d3d0", "area")
_HISTORIC = Key("historic floods", "#9c2540", "triangle", width=3.2)
Plot = tuple[Panels, list[Key]]


def reduced(exceedance: Number) -> Number:
    """Gumbel's reduced variate, against which a Gumbel distribution is a straight line."""
    return -np.log(-np.log1p(-np.clip(exceedance, 1e-15, 1 - 1e-15)))


def draw_return_levels(flood: Flood) -> Drawing:
    return Panels.drawing(*return_level_plot(flood))


def draw_record(flood: Flood) -> Drawing:
    return Panels.drawing(*record_plot(flood))


def draw_given_line(flood: Flood) -> Drawing:
    return Panels.drawing(*given_line_plot(flood))


def return_level_plot(flood: Flood) -> Plot:
    """The family that is used, and those that the record does not reject."""
    fits, used = flood.fits, flood.distribution
    peaks = [peak for peak in flood.steady_peaks if peak.is_reached]
    shown = [used, *(name for name, fit in fits.items() if fit.plausible and name != used)]
    lines = line_keys({name: fits[name].label for name in shown})
    lines = {name: replace(key, width=1.1) for name, key in lines.items()}
    lines[used] = Key(f"{fits[used].label} (used)", lines[used].colour, width=2.2)
    positions = np.array([peak.plotting_position for peak in peaks])
    ends = np.array([max(positions.max(), 0.95), 1 / _PERIODS[-1]])
    own = np.array([*_heights(peaks), *np.ravel(flood.fit.curve.level_at(ends))])
    tails = [fits[name].curve.level_at(ends[1]) for name in shown]
    top = min(max(own.max(), *tails), own.max() + np.ptp(own) / 2)
    sketch, interval = (
        _frame(flood, reduced(ends) - [0.2, 0], [own.min(), top]),
        fits[used].interval,
    )
    assert interval
    band = Key(f"{interval.coverage:.0%} interval of {fits[used].label}", SHALLOWS, "area")
    sketch.between(reduced(interval.exceedance), interval.low, interval.high, band)
    for name, key in lines.items():
        sketch.line(_curve(sketch, fits[name]), key)
    dots = _plot_peaks(sketch, reduced(positions), peaks, flood)
    return _by_period(sketch, _PERIODS), [*dots, *lines.values(), band]


def record_plot(flood: Flood) -> Plot:
    peaks = [peak for peak in flood.annual_maxima if peak.is_reached]
    below, fitted = _stayed_below(flood), flood.fitted_trend
    years = [*(peak.year for peak in peaks), *(year for run in below for year in run[:2])]
    values = [*_heights(peaks), *(run[2] for run in below), *(fitted.medians if fitted else ())]
    span = min(years) - 2, max(*years, fitted.year if fitted else 0) + 2
    sketch = _frame(flood, span, [min(values), max(values)])
    for first, last, bound in below:
        sketch.box((first - 0.5, last + 0.5), (sketch.y[0], bound), _BELOW)
    keys = _plot_peaks(sketch, np.array([peak.year for peak in peaks]), peaks, flood)
    keys += [_BELOW] if below else []
    if fitted:
        keys.append(Key("median flood by the fitted trend", WATER, width=1.6))
        sketch.line(np.c_[fitted.years, fitted.medians], keys[-1])
    elif trend := flood.trend:
        keys.append(Key("trend", MUTED, dashes=(4, 2), width=1.2))
        gauged, maxima = np.array([(peak.year, peak.value) for peak in flood.ordinary]).T
        start = np.median(maxima - trend.slope * gauged)
        sketch.line(np.c_[gauged, start + trend.slope * gauged][[0, -1]], keys[-1])
    return Panels([sketch], "Year"), keys


def given_line_plot(flood: Flood) -> Plot:
    fit, line, periods = flood.fit, flood.line, (2, 100, 10_000, 1_000_000)
    assert line
    ends = np.array([0.9, 0.3 / periods[-1]])
    sketch = _frame(flood, reduced(ends), fit.curve.level_at(ends))
    given, extension = Key("as given", WATER), Key("extended", WATER, dashes=(2, 2), width=1.2)
    sketch.line(_curve(sketch, fit), extension)
    on_line = np.isin(fit.levels, line.levels).nonzero()[0]
    own = slice(on_line[0], on_line[-1] + 1) if on_line.size else slice(0)
    sketch.line(np.c_[reduced(fit.exceedance), fit.levels][own], given)
    sketch.marks(np.c_[reduced(line.exceedance), line.levels], given)
    return _by_period(sketch, periods), [given, extension]


def _curve(sketch: Sketch, fit: FloodFit) -> Array:
    across = np.linspace(*sketch.x, 60)
    return np.c_[across, fit.curve.level_at(-np.expm1(-np.exp(-across)))]


def _by_period(sketch: Sketch, periods: tuple[float, ...]) -> Panels:
    ticks = {float(reduced(1 / years)): f"{years:,.7g}" for years in periods}
    return Panels([sketch], "Return period (years)", ticks)


def _stayed_below(flood: Flood) -> list[tuple[int, int, float]]:
    """The first year, the last year and the bound of each run of years without a known flood."""
    period = flood.historic_period
    runs = [(period.first_year, period.last_year, period.threshold)] if period else []
    for peak in (peak for peak in flood.annual_maxima if not peak.is_reached):
        first = runs.pop()[0] if runs and runs[-1][1:] == (peak.year - 1, peak.value) else peak.year
        runs.append((first, peak.year, peak.value))
    return runs


def _heights(peaks: list[Peak]) -> list[float]:
    return [end for peak in peaks for end in (peak.value, peak.upper) if end is not None]


def _plot_peaks(sketch: Sketch, places: Array, peaks: list[Peak], flood: Flood) -> list[Key]:
    outliers = flood.fit.low_outliers if flood.fits else None
    low = dict.fromkeys(outliers.years if outliers else (), _LOW)
    kinds = [
        _BOUNDS if p.bound else _HISTORIC if p.historic else low.get(p.year, _GAUGED) for p in peaks
    ]
    values = np.array([peak.value for peak in peaks])
    keys = [key for key in (_GAUGED, _LOW, _BOUNDS, _HISTORIC) if key in kinds]
    for key in keys:
        own = [kind is key for kind in kinds]
        sketch.marks(np.c_[places, values][own], key)
    ranges = [(x, peak) for x, peak in zip(places, peaks, strict=True) if peak.upper is not None]
    sketch.lines([[(x, own.value), (x, own.upper)] for x, own in ranges], _BOUNDS)
    if outliers:
        keys.append(Key("lowest flood that is fitted", _LOW.colour, dashes=(1.6, 1.6), width=1))
        sketch.line([(x, outliers.threshold) for x in sketch.x], keys[-1])
    return keys


def _frame(flood: Flood, ends: Any, levels: Any) -> Sketch:
    margin = 0.04 * (np.ptp(levels) or 1.0)
    upward = "Level at the gauge (m)" if flood.unit == "m" else "Discharge (m³/s)"
    limits = levels[0] - margin, levels[1] + margin
    return Sketch((ends[0], ends[1]), limits, HALF, 2.2, upward, grid=True)
