"""How the heads change with the conductivities."""

from collections.abc import Sequence

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.seepage.flow import Flow


def head_modes(flows: Sequence[Flow]) -> list[Array]:
    """(soils, nodes) for a steady flow and for each time step after it: the change in head per
    unit of each soil's ln k. It costs one back-substitution, since the matrix is factorised."""
    modes = []
    before, change = flows[0].potential, np.zeros((len(flows[0].potential), 1))
    for flow in flows:
        equations, u = flow.equations, flow.potential
        loads = equations.network.leaving_by_soil(equations.parts * equations.driving(u))
        for conductance, (_, level) in zip(equations.wells_by_soil, equations.wells, strict=True):
            loads += conductance * np.maximum(u - level, 0)[:, None]
        loads -= equations.capacity(before)[:, None] * change
        change = flow.factors.solve(np.where(flow.held[:, None], 0.0, -loads))
        rise = equations.network.mesh.rise
        modes.append(change.T * (1 + (u < 0) * rise / equations.capillary_height))
        before = u
    return modes
