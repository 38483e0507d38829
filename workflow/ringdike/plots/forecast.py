"""The map of a forecast. Without an alignment, the dikes are drawn straight."""

from bisect import bisect_right
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ringdike.errors import InputError, Problem
from ringdike.plots.canvas import relabelled
from ringdike.plots.palette import GIVEN_FLOOD, INK, LIKELIER
from ringdike.plots.sheet import Sheet
from ringdike.results.store import Results, Row
from ringdike.results.wording import chance, label

_NAMED = 5


def draw_forecast(results: Results, rings: list[Row], path: Path) -> None:
    sheet, units = Sheet.of(results, results.table("sections")), results.units
    lines = {name: (own - sheet.bounds[0]) / 1000 for name, own in sheet.pieces.items()}
    on_map = sheet.projection is not None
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
        f"{r['ring']}: {chance(r['probability'])} for a peak of {units.level(r['level_m'])}"
        for r in rings[:4]
    ]
    title += [sheet.note] * bool(sheet.note)
    axes.set_title("\n".join(title), loc="left", parse_math=False)
    axes.margins(0.1)
    if on_map:
        axes.set(aspect="equal", xlabel="East (km)", ylabel="North (km)")
    else:
        rows_at = [(own[0][0, 1] - sheet.bounds[0, 1]) / 1000 for own in sheet.dikes.values()]
        axes.set_xlabel("Distance from the dike's start (km)")
        axes.set_yticks(rows_at, list(sheet.dikes), parse_math=False)
    try:
        relabelled(figure, units).savefig(path, dpi=130)
    except (OSError, ValueError) as error:
        raise InputError(Problem(str(path), f"cannot be written ({error})")) from None
