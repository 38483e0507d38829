"""Seepage against exact solutions and another program, and its convergence on random dikes."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from ground import seepage_cases as cases
from manual.pages import compare, head, row

from ringdike.ground.seepage.flow import NotConverged

DIKES = 500
REFINEMENTS = 0.25, 0.5, 1, 2


def solutions():
    head("Problem", "Source", "Theirs", "Ours", "Difference")
    discharge, exit_point = cases.rectangular_dam()
    (layered, _), (their_layered, _) = cases.layered_confined()
    step, exact_step = cases.step_response(np.array([20.0]))
    response, formula = cases.blanket_response(np.array([0.0]))
    rows = [
        ("Rectangular dam, discharge", "Charny 1951", 7.5e-5, discharge),
        ("Rectangular dam, exit point", "Polubarinova-Kochina 1962", 6.624, exit_point),
        ("Cut-off to half the depth, q / kH", "Pavlovsky", 0.5, cases.cutoff_discharge(0.5)),
        ("Cut-off to three quarters", "Pavlovsky", 0.3403, cases.cutoff_discharge(0.75)),
        ("Step against a confined layer, at 20 m", "erfc", exact_step[0], step[0]),
        ("Head under a thin cover, at the toe", "Blanket formula", formula[0], response[0]),
        ("Sloping anisotropic layers, discharge", "scikit-fem", their_layered, layered),
    ]
    return max([compare(*cells) for cells in rows])


def convergence():
    print("\nThe error in discharge, by refinement of the mesh:")
    head("Problem", *REFINEMENTS)
    row(
        "Rectangular dam",
        *(f"{cases.rectangular_dam(r)[0] / 7.5e-5 - 1:+.2%}" for r in REFINEMENTS),
    )
    row("Cut-off", *(f"{cases.cutoff_discharge(0.5, r) / 0.5 - 1:+.2%}" for r in REFINEMENTS))


def random_dikes():
    imbalance = []
    for seed in range(DIKES):
        try:
            imbalance.append(cases.between(*cases.random_dike(seed)).imbalance)
        except NotConverged:
            continue
    print(
        f"\nOf {DIKES} seeded random dikes, with conductivity contrasts up to 1e6, anisotropy, "
        f"thin and pinched-out layers, vertical steps, cores and walls, {len(imbalance)} converge. "
        f"The worst error in the mass balance is {max(imbalance):.0e} of the flow."
    )
    return len(imbalance) == DIKES and max(imbalance) < 1e-3


if __name__ == "__main__":
    print("## Seepage")
    worst = solutions()
    convergence()
    sys.exit(int(not random_dikes() or worst > 0.02))
