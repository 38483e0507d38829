"""A section's danger level and β against the years."""

from matplotlib.ticker import MaxNLocator

from ringdike.plots.canvas import Drawn, drawing, stacked
from ringdike.plots.drawing import HALF
from ringdike.plots.palette import Palette
from ringdike.results.store import Results, Row


@drawing
def draw_ageing(results: Results, row: Row, palette: Palette) -> Drawn:
    figure, (danger, beta) = stacked(HALF, [1.5, 1.5], left=0.78)
    keys = []
    for name, rows in results.table("ageing", section=row["section"]).groupby("mechanism"):
        if rows.design_beta.notna().any():
            keys.append(palette.mechanisms[name])
            danger.plot(rows.years, rows.danger_level_m, marker="o", ms=3, **keys[-1].line)
            beta.plot(rows.years, rows.design_beta, marker="o", ms=3, **keys[-1].line)
    danger.set(ylabel="Danger level (m)")
    beta.set(ylabel=f"β at {results.units.level(row['grading_level_m'])}", xlabel="Years from now")
    beta.xaxis.set_major_locator(MaxNLocator(integer=True))
    for axes in (danger, beta):
        axes.grid()
    return figure, keys
