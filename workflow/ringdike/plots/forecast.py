"""The map of a forecast. Without an alignment, the dikes are drawn straight."""

from bisect import bisect_right
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ringdike.arrays import Array
from ringdike.errors import InputError, Problem
from ringdike.plots.palette import GIVEN_FLOOD, INK, LIKELIER
from ringdike.plots.plan import to_metres
from ringdike.results.lines import section_layer
from ringdike.results.store import Results, Row
from ringdike.results.wording import chance, label

_NAMED = 5


def draw_forecast(results: Results, rings: list[Row], path: Path) -> None:
    lines, on_map = _lines(results)
    figure = Figure(figsize=(9, 7 if on_map else 4), layout="constrained")
    axes = figure.subplots()
    rows = sorted(
        (row for ring in rings for row in ring["sections"]), key=lambda row: -row["probability"]
    )
    rows = [row for row in rows if row["section"] in lines]
    for row in rows[::-1]:
        colour, width = LIKELIER[bisect_right(list(GIVEN_FLOOD), row["probability"])]
        for own, wide in ((INK, width + 1), (colour, width)):
            axes.plot(*lines[row["section"]].T, color=own, lw=wide, solid_capstyle="butt")
    for rank, row in enumerate(rows[:_NAMED], start=1):
        style = {"boxstyle": "circle", "fc": "white", "ec": INK}
        middle, offset = lines[row["section"]].mean(axis=0), (0, 22 if rank % 2 else -22)
        axes.annotate(
            str(rank),
            middle,
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            bbox=style,
            arrowprops={"arrowstyle": "-"},
        )
    keys = [Line2D([], [], color=colour, lw=width) for colour, width in LIKELIER]
    figure.legend(
        keys[::-1],
        [key.label for key in GIVEN_FLOOD.values()][::-1],
        loc="outside right upper",
        title="Failure of a section",
        frameon=False,
    )
    first = [
        f"{rank}  {row['section']}: {chance(row['probability'])}, {label(row['mechanism'])}"
        for rank, row in enumerate(rows[:_NAMED], start=1)
    ]
    figure.supxlabel("\n".join(first), x=0.08, ha="left", size=10, parse_math=False)
    title = [
        f"{r['ring']}: {chance(r['probability'])} for a peak of {r['level_m']:.2f} m"
        for r in rings[:4]
    ]
    if on_map and results.region.alignment and results.region.alignment.schematic:
        title.append("Schematic alignment: not the true position")
    axes.set_title("\n".join(title), loc="left", parse_math=False)
    axes.margins(0.1)
    if on_map:
        axes.set(aspect="equal", xlabel="East (km)", ylabel="North (km)")
    else:
        dikes = list(results.table("sections").dike.unique())
        axes.set(xlabel="Chainage (km)", ylim=(len(dikes) - 0.5, -0.5))
        axes.set_yticks(range(len(dikes)), dikes, parse_math=False)
    try:
        figure.savefig(path, dpi=130)
    except (OSError, ValueError) as error:
        raise InputError(Problem(str(path), f"cannot be written ({error})")) from None


def _lines(results: Results) -> tuple[dict[str, Array], bool]:
    """In kilometres, and whether they lie on a map."""
    layer = section_layer(results)
    if not (drawn := layer[layer.geometry.notna()]).empty:
        project = to_metres(drawn)
        lines = {row.section: project(row.geometry) / 1000 for row in drawn.itertuples()}
        corner = np.concatenate(list(lines.values())).min(axis=0)
        return {name: line - corner for name, line in lines.items()}, True
    dikes = list(layer.dike.unique())
    return {
        row.section: np.array([(x / 1000, dikes.index(row.dike)) for x in (row.from_m, row.to_m)])
        for row in layer.itertuples()
    }, False
