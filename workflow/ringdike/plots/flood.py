"""The record of a gauge, and its return-level plot."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ringdike.arrays import Array, Number
from ringdike.model.flood import Flood, Peak
from ringdike.plots.canvas import HALF, Drawn, drawing, stacked
from ringdike.plots.palette import INK, MUTED, SHALLOWS, WATER, Key, line_keys

_PERIODS = (1.1, 2, 10, 100, 1000, 10_000)
_GAUGED = Key("annual maxima", INK, "dot")
_BOUNDS = Key("known only as a bound", "#e69f00", "dot")
_HISTORIC = Key("historic floods", "#9c2540", "triangle")


def reduced(exceedance: Number) -> Number:
    """Gumbel's reduced variate, against which a Gumbel distribution is a straight line."""
    return -np.log(-np.log1p(-np.clip(exceedance, 1e-15, 1 - 1e-15)))


@drawing
def draw_return_levels(flood: Flood) -> Drawn:
    figure, (axes,) = stacked(HALF, [3.3])
    return figure, plot_return_levels(axes, flood)


@drawing
def draw_record(flood: Flood) -> Drawn:
    figure, (axes,) = stacked(HALF, [3.3])
    return figure, plot_record(axes, flood)


@drawing
def draw_given_line(flood: Flood) -> Drawn:
    figure, (axes,) = stacked(HALF, [2.4])
    return figure, plot_given_line(axes, flood)


def plot_return_levels(axes: Axes, flood: Flood) -> list[Key]:
    """The family that is used, and those that the record does not reject."""
    fits, used, peaks = flood.fits, flood.distribution, flood.annual_maxima
    shown = [used, *(name for name, fit in fits.items() if fit.plausible and name != used)]
    lines = line_keys({name: fits[name].label for name in shown})
    lines = {name: replace(key, width=1.1) for name, key in lines.items()}
    lines[used] = Key(f"{fits[used].label} (used)", lines[used].colour, width=2.2)
    interval = fits[used].interval
    assert interval
    band = Key(f"{interval.coverage:.0%} interval of {fits[used].label}", SHALLOWS, "area")
    axes.fill_between(reduced(interval.exceedance), interval.low, interval.high, **band.area)
    for name, key in lines.items():
        axes.plot(reduced(fits[name].exceedance), fits[name].levels, **key.line)
    positions = np.array([peak.plotting_position for peak in peaks])
    dots = _plot_peaks(axes, reduced(positions), peaks)
    ends = np.array([max(positions.max(), 0.95), 1 / _PERIODS[-1]])
    own = np.array([*(peak.value for peak in peaks), *np.ravel(flood.fit.curve.level_at(ends))])
    tails = [fits[name].curve.level_at(ends[1]) for name in shown]
    top = min(max(own.max(), *tails), own.max() + np.ptp(own) / 2)
    axes.set_xticks(reduced(1 / np.array(_PERIODS)), [f"{period:,g}" for period in _PERIODS])
    _frame(axes, flood, "Return period (years)", reduced(ends) - [0.2, 0], [own.min(), top])
    return [*dots, *lines.values(), band]


def plot_record(axes: Axes, flood: Flood) -> list[Key]:
    peaks = flood.annual_maxima
    years, values = np.array([p.year for p in peaks]), np.array([p.value for p in peaks])
    keys, span = _plot_peaks(axes, years, peaks), [years[0], years[-1]]
    if period := flood.historic_period:
        keys.append(Key("other years stayed below", "#f3d3d0", "area"))
        ends, floor = [period.first_year, period.last_year], values.min() - np.ptp(values)
        axes.fill_between(ends, floor, period.threshold, **keys[-1].area)
        span, values = [min(span[0], ends[0]), span[1]], np.r_[values, period.threshold]
    if trend := flood.trend:
        keys.append(Key("trend", MUTED, dashes=(4, 2), width=1.2))
        gauged = np.array(flood.years)
        start = np.median(np.array(flood.maxima) - trend.slope * gauged)
        axes.plot(gauged[[0, -1]], start + trend.slope * gauged[[0, -1]], **keys[-1].line)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 2.5, 5, 10]))
    _frame(axes, flood, "Year", np.add(span, [-2, 2]), [values.min(), values.max()])
    return keys


def plot_given_line(axes: Axes, flood: Flood) -> list[Key]:
    fit, line = flood.fit, flood.line
    assert line
    given, extension = Key("as given", WATER), Key("extended", WATER, dashes=(2, 2), width=1.2)
    axes.plot(reduced(fit.exceedance), fit.levels, **extension.line)
    on_line = np.isin(fit.levels, line.levels).nonzero()[0]
    own = slice(on_line[0], on_line[-1] + 1) if on_line.size else slice(0)
    axes.plot(reduced(fit.exceedance[own]), fit.levels[own], **given.line)
    axes.plot(reduced(line.exceedance), line.levels, "o", ms=2.5, color=WATER)
    periods = np.array([2, 100, 10_000, 1_000_000])
    ends = np.array([0.9, 0.3 / periods[-1]])
    axes.set_xticks(reduced(1 / periods), [f"{period:,}" for period in periods])
    _frame(axes, flood, "Return period (years)", reduced(ends), fit.curve.level_at(ends))
    return [given, extension]


def _plot_peaks(axes: Axes, places: Array, peaks: list[Peak]) -> list[Key]:
    kinds = [_HISTORIC if p.historic else _BOUNDS if p.bound else _GAUGED for p in peaks]
    values = np.array([peak.value for peak in peaks])
    keys = [key for key in (_GAUGED, _BOUNDS, _HISTORIC) if key in kinds]
    for key in keys:
        own = [kind is key for kind in kinds]
        marker, size = ("v", 6.5) if key is _HISTORIC else ("o", 3.4 if key is _GAUGED else 5)
        axes.plot(places[own], values[own], marker, ms=size, color=key.colour, mec="white", mew=0.3)
    return keys


def _frame(axes: Axes, flood: Flood, across: str, ends: Any, levels: Any) -> None:
    margin = 0.04 * (np.ptp(levels) or 1.0)
    upward = "Level at the gauge (m)" if flood.unit == "m" else "Discharge (m³/s)"
    axes.set(xlim=ends, ylim=np.add(levels, [-margin, margin]), xlabel=across, ylabel=upward)
    axes.grid()
