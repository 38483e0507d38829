"""A breach through one flood, the linings compared, and what the outflow depends on."""

from matplotlib.ticker import LogLocator, NullFormatter

from ringdike.plots.canvas import Drawn, drawing, stacked
from ringdike.plots.drawing import HALF
from ringdike.plots.palette import INK, MUTED, SHALLOWS, WATER, Key
from ringdike.results.store import Results
from ringdike.results.wording import label, number, variable

_RIVER = Key("River, as it arrives", SHALLOWS, "area")
_MODELS = {
    "conserving": Key("Water is conserved", WATER),
    "published": Key("Published model", "#d55e00", dashes=(6, 2)),
}
_LESS, _MORE = Key("30% less", "#e69f00", "area"), Key("30% more", WATER, "area")


@drawing
def draw_breach_hydrograph(results: Results, section: str, years: float) -> Drawn | None:
    table = results.table("breach_hydrographs", section=section)
    table = table[table.return_period_years == years]
    if table.empty:
        return None
    figure, (flow, level, width) = stacked(HALF, [1.7, 1.0, 1.0], left=0.78)
    for model, key in _MODELS.items():
        rows = table[table.model == model]
        if model == "conserving":
            flow.fill_between(rows.time_h, rows.river_m3_s, **_RIVER.area)
        flow.plot(rows.time_h, rows.outflow_m3_s, **key.line)
        level.plot(rows.time_h, rows.water_level_m, **key.line)
        width.plot(rows.time_h, rows.width_m, **key.line)
    own = results.section(section)
    level.axhline(own.crest, color=MUTED, lw=0.8, ls=":")
    level.set_ylim(bottom=own.land_level)
    flow.set(ylabel="Outflow (m³/s)", ylim=(0, None))
    level.set(ylabel="River level (m)")
    width.set(ylabel="Width (m)", ylim=(0, None), xlabel="Hours from the start of the flood")
    for axes in (flow, level, width):
        axes.grid()
    return figure, [_RIVER, *_MODELS.values(), Key("Crest", MUTED, dashes=(1, 2), width=0.8)]


@drawing
def draw_breach_linings(results: Results, section: str) -> Drawn:
    rows = results.table("breach_annual", section=section).dropna(subset="collapse")
    figure, (axes,) = stacked(HALF, [0.28 * len(rows)], left=1.3)
    keys = Key("Collapse", INK, "dot"), Key("Overtopping", WATER, dashes=(6, 2))
    overtopping = rows.iloc[0][["overtopping_without_erosion", "erosion_without_collapse"]].sum()
    axes.axvline(overtopping + rows.collapse.iloc[0], **keys[1].line)
    axes.plot(rows.collapse.clip(lower=1e-12), rows.lining.map(label), "o", color=INK, ms=5)
    axes.set(xscale="log", xlabel="Probability in a year", ylim=(len(rows) - 0.5, -0.5))
    low, high = axes.get_xlim()
    axes.set_xlim(min(low, high / 10), high)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
    axes.xaxis.set_major_formatter(lambda value, _: number(value))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid()
    return figure, keys


@drawing
def draw_breach_sensitivity(results: Results, section: str, years: float) -> Drawn | None:
    table = results.table("breach_sensitivity", section=section)
    table = table[table.return_period_years == years]
    volume = table.pivot(index="variable", columns="factor", values="volume_m3") / 1e6
    if not volume[1.0].any():
        return None
    change = volume[[0.7, 1.3]].sub(volume[1.0], axis=0)
    change = change.rename(index=variable)
    change = change.loc[change.abs().max(axis=1).sort_values(kind="stable").index]
    figure, (axes,) = stacked(HALF, [0.3 * len(change)], left=1.95)
    middle = volume[1.0].iloc[-1]
    for factor, key, height in ((0.7, _LESS, 0.36), (1.3, _MORE, -0.36)):
        axes.barh(change.index, change[factor], height, left=middle, align="edge", **key.area)
    axes.axvline(middle, color=INK, lw=0.8)
    axes.use_sticky_edges = False
    axes.set(xlabel="Volume (million m³)", ylim=(-0.6, len(change) - 0.4))
    axes.grid(axis="x")
    return figure, [_LESS, _MORE]
