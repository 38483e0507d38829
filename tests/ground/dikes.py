"""Seeded layered dikes."""

from dataclasses import replace

import numpy as np
from ground.seepage_cases import between, isotropic

from ringdike.ground.seepage.results import free_water, head_field
from ringdike.ground.slope import Load, Slope, Soils
from ringdike.ground.water import HeadField, Water
from ringdike.model.cross_section import CrossSection, Layer


def layered_dike(seed, half_width=300.0):
    """A dike with a berm, and often a ditch, on clay and a weak layer over an aquifer."""
    draw = np.random.default_rng(seed).uniform
    height, berm = draw(4, 9), draw(1, 2.5)
    river_toe, crest = -draw(2, 3.5) * height, draw(4, 8)
    berm_start = crest + draw(1.8, 3) * (height - berm)
    berm_end = berm_start + draw(3, 18)
    toe = berm_end + draw(1.5, 3) * berm
    body = [[river_toe, 0], [0, height], [crest, height], [berm_start, berm], [berm_end, berm]]
    ditch, deep = toe + draw(2, 10), draw(0.8, 1.8) * (draw() < 0.6)
    land = [[ditch, 0], [ditch + 2, -deep], [ditch + 4, -deep], [ditch + 6, 0]]
    weak, tilt = -draw(2.6, 5), draw(-0.5, 0.5)
    sand = weak - draw(0.5, 3)

    def across(points):
        return np.array([[-half_width, points[0][1]], *points, [half_width, points[-1][1]]])

    layers = [
        Layer(0, np.array([*body, [toe, 0]])),
        Layer(1, across(land)),
        Layer(2, across([[river_toe, weak + tilt], [toe, weak - tilt]])),
        Layer(3, across([[river_toe, sand + tilt], [toe, sand - tilt]])),
    ]
    river = draw(0.4, 0.95) * height
    shore = river_toe * (1 - river / height)
    x = np.array([-half_width, shore, berm_start, toe, ditch, half_width])
    phreatic = np.array([river, river, 0.6 * berm, -0.2, -0.5, -0.5])
    aquifer = np.interp(x, [shore, toe, half_width], [river, draw(0, 2), 0])
    z = np.tile([sand, -0.5], (len(x), 1))
    heads = HeadField(x, z, np.column_stack([aquifer, phreatic]))
    water = Water(9.81, heads, np.column_stack([x, phreatic]))
    soils = Soils(
        np.array([draw(17, 20), draw(15, 18), draw(11, 16), 20]),
        np.array([draw(0, 15), draw(3, 20), draw(2, 15), 0]),
        np.array([draw(20, 33), draw(15, 27), draw(3, 18), 34]),
    )
    return Slope(CrossSection(layers, sand - draw(3, 15)), water), soils


def awkward_dike(seed):
    """A dike with vertical steps and traffic, on a thin seam and a peat lens that pinches out."""
    draw = np.random.default_rng([seed, 1]).uniform
    height, crest, wall = draw(4, 8), draw(4, 8), draw(0.5, 1.5)
    river_toe, toe = -draw(2, 3) * height, crest + draw(2, 3) * height
    ditch, deep = toe + draw(3, 10), draw(0.5, 1.2)
    body = [[river_toe, 0], [0, height], [crest, height], [toe, wall], [toe, 0]]
    land = [[-80, 0], [ditch, 0], [ditch, -deep], [ditch + 3, -deep], [ditch + 3, 0], [100, 0]]
    peat, lens = -draw(1.4, 2), sorted([draw(river_toe, crest), draw(crest + 5, ditch + 10)])
    belly = [[lens[0], peat], [np.mean(lens), peat - draw(0.3, 1.5)], [lens[1], peat]]
    seam = np.array([[-80, -draw(3.6, 6)], [100, -draw(3.6, 6)]])
    layers = [
        Layer(0, np.array(body)),
        Layer(1, np.array(land)),
        Layer(2, np.array([[lens[0], peat], [lens[1], peat]])),
        Layer(1, np.array(belly)),
        Layer(3, seam),
        Layer(4, seam - [0, draw(0.05, 0.4)]),
    ]
    river = draw(0.4, 0.95) * height
    x = np.array([-80, river_toe * (1 - river / height), toe, 100])
    phreatic, aquifer = np.array([river, river, -0.3, -0.3]), [river, river, draw(0, 2.5), 0]
    z = np.column_stack([np.interp(x, *seam.T), np.full(4, -0.3)])
    heads = HeadField(x, z, np.column_stack([aquifer, phreatic]))
    water = Water(9.81, heads, np.column_stack([x, phreatic]))
    soils = Soils(
        np.array([draw(17, 20), draw(15, 18), 11, 16, 20]),
        np.array([draw(5, 15), draw(6, 20), draw(4, 10), draw(1, 6), 0]),
        np.array([draw(22, 33), draw(18, 27), draw(10, 20), draw(5, 15), 34]),
    )
    traffic = [Load(crest - 3, crest - 0.5, 13.0)]
    return Slope(CrossSection(layers, -draw(8, 14)), water, loads=traffic), soils


def seeping_dike(seed):
    """A layered dike with its heads from finite elements."""
    slope, soils = layered_dike(seed, half_width=120.0)
    k = 10 ** np.random.default_rng([seed, 2]).uniform([-7, -8, -8, -5], [-5, -6, -6, -3])
    flow = between(slope.section, isotropic(*k), slope.water.pond[0, 1], 0.0)
    heads = head_field(flow.equations.network.mesh, flow.head)
    return replace(slope, water=Water(9.81, heads, free_water(flow))), soils
