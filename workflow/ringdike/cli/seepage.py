"""`ringdike seepage`: groundwater flow through one cross-section."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from ringdike.ground.case_keys import CaseKeys
    from ringdike.ground.seepage.case import Seepage

_GRADIENT_DEPTH = 0.02
"""By default the exit gradient is the mean over this share of the section's height."""


def seepage(
    file: Annotated[Path, typer.Argument(metavar="CASE.json", help="The seepage case.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON only.")] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw to a .png, .svg or .pdf file.")
    ] = None,
) -> None:
    """Discharge, phreatic line, exit gradient and uplift, by finite elements."""
    from ringdike.ground.case_keys import read_keys
    from ringdike.ground.seepage.case import solve_case

    keys, section = read_keys(file)
    solved = solve_case(file, keys, section)
    if plot is not None:
        from ringdike.cli.plots.seepage import draw_seepage
        from ringdike.cli.plots.slope import save_figure

        title = f"{keys.source or file.stem}\nDischarge {solved.flow.discharge:.3g}"
        save_figure(draw_seepage(solved, list(keys.soils), title), plot)
    result = _summary(keys, solved)
    print(json.dumps(result, allow_nan=False) if as_json else _for_people(result))


def _summary(keys: "CaseKeys", solved: "Seepage") -> dict[str, Any]:
    import numpy as np

    from ringdike.ground.seepage import results

    flow, k = solved.flow, solved.permeability
    mesh = flow.equations.network.mesh
    depth = keys.gradient_depth or _GRADIENT_DEPTH * solved.section.height
    gradient, uplift = results.exit_gradient(flow, depth, len(keys.soils)), None
    weights = [soil.unit_weight for soil in keys.soils.values() if soil.unit_weight]
    if len(weights) == len(keys.soils):
        with_walls = np.array(weights + [min(weights)] * len(keys.cutoffs))
        uplift = results.uplift(flow, k.vertical, with_walls, keys.unit_weight_water)
    face = results.seepage_face(flow)
    top = face[mesh.z[face].argmax()] if face.size else None
    history = zip(("time", "inflow", "discharge"), solved.history.T.tolist(), strict=False)
    return {
        "discharge": flow.discharge,
        "inflow": flow.inflow,
        "mass_balance_error": float(solved.history[:, 3].max()),
        "exit_point": None if top is None else [mesh.x[top], mesh.z[top]],
        "exit_gradient": gradient and gradient[0],
        "exit_gradient_at": gradient and gradient[1].tolist(),
        "gradient_depth": depth,
        "uplift_factor": uplift and uplift[0],
        "uplift_at": uplift and uplift[1].tolist(),
        "nodes": len(mesh.x),
        "history": dict(history) if keys.hydrograph else None,
        "phreatic_line": results.phreatic_line(mesh, flow.head).tolist(),
        "heads": np.c_[mesh.x, mesh.z, flow.head][flow.potential >= 0].tolist(),
    }


def _for_people(result: dict[str, Any]) -> str:
    def at(key: str) -> str:
        return "({:.2f}, {:.2f})".format(*result[key])

    lines = [f"Discharge       {result['discharge']:.4g} per unit length of dike"]
    if result["history"]:
        lines.insert(0, f"At time         {result['history']['time'][-1]:g}")
        lines.append(f"Inflow          {result['inflow']:.4g}")
    if result["exit_point"]:
        lines.append(f"Seepage face    up to {at('exit_point')}")
    if result["exit_gradient"]:
        mean = f"the mean over a depth of {result['gradient_depth']:.3g}"
        lines.append(
            f"Exit gradient   {result['exit_gradient']:.3g} at {at('exit_gradient_at')}, {mean}"
        )
    if result["uplift_factor"]:
        lines.append(f"Uplift factor   {result['uplift_factor']:.3g} at {at('uplift_at')}")
    lines.append(
        f"Mass balance    {result['mass_balance_error']:.1e}, on {result['nodes']:,} nodes"
    )
    return "\n".join(lines)
