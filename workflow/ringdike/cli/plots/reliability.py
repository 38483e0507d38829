"""Draw a limit state around its design point, and the influence of its variables."""

from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from ringdike.reliability.problem import Problem
from ringdike.reliability.result import Result

STRENGTH, LOAD, FAILURE = "#1f6fb2", "#b3202c", "#f3d3d0"
_MOST_BARS = 15


def draw_reliability(problem: Problem, result: Result, title: str) -> Figure:
    figure = Figure(figsize=(10, 5), layout="constrained")
    sign, state = "≤" if result.is_bound else "=", "" if result.converged else ", not converged"
    outcome = f"P {sign} {result.probability:.3g}, β = {result.beta:.2f} ({result.method}{state})"
    figure.suptitle(f"{fill(title, 100)}\n{outcome}", parse_math=False)
    if problem.model.dimension:
        plane, bars = figure.subplots(1, 2)
        order = np.argsort(-np.abs(result.alpha), kind="stable").tolist()
        _draw_plane(plane, problem, result, order[:2])
        _draw_influence(bars, list(problem.model.variables), result, order[:_MOST_BARS])
    return figure


def _draw_plane(axes: Axes, problem: Problem, result: Result, shown: list[int]) -> None:
    """The two most influential variables, with any others held at the design point."""
    names = list(problem.model.variables)
    reach = max(4.0, float(np.linalg.norm(result.u)) + 2)
    grid = np.meshgrid(*[np.linspace(-reach, reach, 201)] * 2)
    u = np.tile(result.u, (grid[0].size, 1))
    for variable, coordinate in zip(shown, grid, strict=False):
        u[:, variable] = coordinate.ravel()
    z = problem.margin(u, np.zeros(len(u), dtype=int), strict=False).reshape(grid[0].shape)
    axes.contourf(*grid, np.isnan(z), [0.5, 1.5], colors=["0.85"])
    if (z < 0).any():
        axes.contourf(*grid, z, [2 * np.nanmin(z), -1e-300], colors=[FAILURE])
        if (z > 0).any():
            axes.contour(*grid, z, [0], colors=[LOAD])
    for radius in range(1, int(reach) + 1):
        axes.add_patch(Circle((0, 0), radius, fill=False, color="0.75", lw=0.5))
    if result.alpha.any():
        x, y = [*result.u[shown], 0.0][:2]
        axes.plot([0, x], [0, y], "k-o", markevery=[1], lw=1, label="design point")
        axes.legend(loc="best")
    for label, variable in zip(("xlabel", "ylabel"), shown, strict=False):
        axes.set(**{label: f"{names[variable]}, in standard normal space"})
    held = "\nOther variables are at the design point" if len(names) > 2 else ""
    undefined = ", grey is undefined" if np.isnan(z).any() else ""
    axes.set_title(f"Red fails{undefined}{held}", fontsize="medium")
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")


def _draw_influence(axes: Axes, names: list[str], result: Result, shown: list[int]) -> None:
    alpha, rows = result.alpha[shown], range(len(shown))
    bars = axes.barh(rows, alpha, 0.6, color=[STRENGTH if a > 0 else LOAD for a in alpha])
    axes.bar_label(bars, fmt="%.2f", padding=3)
    axes.axvline(0, color="0.3", lw=0.8)
    axes.set_yticks(rows, [names[i] for i in shown])
    axes.set(xlim=(-1.25, 1.25), ylim=(max(len(shown), 5) - 0.5, -0.5))
    axes.set_xlabel("influence factor α (load left, strength right)")
    if len(shown) < len(names):
        axes.set_title(f"The largest {len(shown)} of {len(names)}", fontsize="medium")
