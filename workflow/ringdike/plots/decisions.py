"""The F–N curve, β against the money spent, and β against the years."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, FuncFormatter, MaxNLocator
from scipy.special import ndtri

from ringdike.plots.canvas import Drawn, drawing, stacked
from ringdike.plots.drawing import HALF
from ringdike.plots.palette import GRADES, INK, WATER, Key, line_keys
from ringdike.results.findings import Ring
from ringdike.results.store import Results
from ringdike.results.wording import number

_STANDARD = Key("the standard", GRADES["C"], dashes=(4, 2), width=1.1)


@drawing
def draw_fn_curve(results: Results, ring: Ring) -> Drawn | None:
    if (table := results.table("fn_curve", ring=ring.name)).empty:
        return None
    figure, (axes,) = stacked(HALF, [2.3], left=0.9)
    counts, chances = list(table.fatalities), list(table.exceedance_probability)
    lowest = max(min(chances), max(chances) * 1e-6) / 5
    counts, chances = [min(counts[0] / 3, 1), *counts, counts[-1]], [chances[0], *chances, lowest]
    axes.step(counts, chances, where="pre", color=WATER)
    axes.set(xscale="log", yscale="log", xlabel="Fatalities N", ylabel="N or more, per year")
    axes.set(xlim=(counts[0], 3 * counts[-1]), ylim=(lowest, 3 * chances[0]))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(
            FuncFormatter(lambda value, _: number(value, 1).replace("1 × ", ""))
        )
    axes.minorticks_off()
    axes.grid()
    return figure, []


@drawing
def draw_spending(results: Results, ring: Ring) -> Drawn:
    figure, (axes,) = stacked(HALF, [2.6])
    steps = results.table("order_of_works", ring=ring.name).drop_duplicates("step")
    plans = results.table("plans", ring=ring.name).dropna(subset="beta")
    keys = [Key("the order of works, estimated", WATER), Key("a plan", INK, "dot")]
    axes.plot([0, *steps.total_cost], [ring.result["beta"], *steps.estimated_beta], **keys[0].line)
    axes.plot(plans.cost, plans.beta, "o", color=INK, ms=4.5, clip_on=False)
    reach = 1.3 * plans.cost.max() or max([*steps.total_cost, 1])
    shown = [*plans.beta, *steps.estimated_beta[steps.total_cost <= reach]]
    if standard := results.config.standard:
        shown.append(-ndtri(standard.probability))
    axes.set(xlim=(0, reach), ylim=(min(shown) - 0.15, max(shown) + 0.2), ylabel="β of the ring")
    _name_plans(axes, plans, reach)
    axes.set_xlabel(f"Cost ({results.config.currency})")
    axes.xaxis.set_major_formatter(EngFormatter(sep=" "))
    axes.grid()
    return figure, keys + _standard(axes, results)


@drawing
def draw_future(results: Results, ring: Ring) -> Drawn:
    figure, (axes,) = stacked(HALF, [2.6])
    table = results.table("future", ring=ring.name, section="")
    keys = line_keys({name: name for name in table.scenario.unique()})
    for name, own in table.groupby("scenario", sort=False):
        axes.plot(own.year, own.beta, **keys[name].line)
    axes.set(xlabel="Year", ylabel="β of the ring")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid()
    return figure, [*keys.values(), *_standard(axes, results)]


def _name_plans(axes: Axes, plans: pd.DataFrame, reach: float) -> None:
    """Each name hangs below its point, and lower still for each near neighbour on its right."""
    for row in plans.reset_index(drop=True).itertuples():
        ahead = plans.cost.to_numpy() - row.cost
        ties = (ahead[: row.Index] == 0).sum()
        depth = ties + ((ahead > 0) & (ahead < 0.25 * reach)).sum()
        axes.annotate(
            row.plan,
            (row.cost, row.beta),
            (4, -12 - 12 * depth) if row.cost else (8, -3 + 12 * ties),
            textcoords="offset points",
            arrowprops={"arrowstyle": "-", "lw": 0.5, "relpos": (0, 0.5)},
        )


def _standard(axes: Axes, results: Results) -> list[Key]:
    if not (standard := results.config.standard):
        return []
    axes.axhline(-ndtri(standard.probability), **_STANDARD.line)
    return [_STANDARD]
