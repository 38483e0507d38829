"""The slope of one calculation, and the factor of safety of a slip through it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.ground.slope import SOLVED, Load, Slices, Slope
from ringdike.ground.slope.equilibrium import rule_of, solve
from ringdike.ground.slope.forces import BOND, FORCE_ROWS, FRICTION, TURN, UPLIFT, WEIGHT
from ringdike.ground.slope.table import LOAD, MOMENT, TRAFFIC, X
from ringdike.ground.water import HeadField, Water
from ringdike.inputs.formats.stix.calculations import Calculation
from ringdike.inputs.formats.stix.loads import UniformLoad, read_loads, unmodelled
from ringdike.inputs.formats.stix.parts import Parts
from ringdike.inputs.formats.stix.stage import Stage, read_stage
from ringdike.inputs.formats.stix.states import State, read_state, yield_stress


class Base(NamedTuple):
    """Stresses and strength at points of a slip."""

    soil: Array
    load: Array
    pore: Array
    bond: Array
    tan_phi: Array


@dataclass(frozen=True, eq=False)
class Model:
    """`slope` cuts the slices and puts the free water on them; the stages give the rest."""

    history: tuple[tuple[Stage, State], ...]
    loads: list[UniformLoad]
    forbidden: list[Array]
    slope: Slope

    @property
    def stage(self) -> Stage:
        return self.history[-1][0]

    def base(self, x: Array, z: Array) -> Base:
        here = self.stage.stresses(x, z)
        load, excess = np.zeros(len(x)), np.zeros(len(x))
        for uniform in self.loads:
            stress = uniform.stress(x, here.depth.clip(min=0))
            load += stress
            excess += stress * here.wet * (1 - uniform.consolidated[here.layer])
        table = self.stage.water.table(x)
        pond = self.stage.water.unit_weight * (table - z - here.depth).clip(min=0)
        total = here.soil + pond + load
        pore = np.minimum(here.pore + excess, total)
        effective = total - pore
        highest = np.maximum(yield_stress(self.history, x, z), effective)
        bond, tan_phi, zones = np.zeros(len(x)), np.zeros(len(x)), 2 * here.layer + here.wet
        for zone in np.unique(zones):
            strength, at = self.stage.soils[zone // 2].strengths[zone % 2], zones == zone
            bond[at], tan_phi[at] = strength.bond(effective[at], highest[at]), strength.tan_phi
        return Base(here.soil, load, pore, bond, tan_phi)

    def factor(self, slices: Slices, method: str) -> tuple[float, bool]:
        """F, and whether the method had to fall back."""
        table, n, width = slices.table.copy(), len(slices), slices.width
        base = self.base(*slices.base_points.T)
        spread = base.load * width - table[TRAFFIC, :n]
        table[LOAD, :n] += spread
        forces = np.zeros((FORCE_ROWS, n + 1))
        forces[WEIGHT, :n], forces[UPLIFT, :n] = base.soil * width, base.pore * width
        forces[BOND, :n], forces[FRICTION, :n] = base.bond * width, base.tan_phi
        forces[TURN, :n] = table[MOMENT, :n] - spread * (table[X, :n] + width / 2)
        rule = rule_of(method, self.slope)
        factor, _, state = solve(*rule[:2], table, n, slices.arms, 0.0, forces, True)
        return float(factor), state != SOLVED


def read_model(parts: Parts, calculation: Calculation) -> Model:
    design, last = calculation.kind == "Design", calculation.stages[-1]
    loads, works, decorations = (
        parts.get(name.lower(), last[f"{name}Id"], optional=True)
        for name in ("Loads", "Reinforcements", "Decorations")
    )
    problems = unmodelled(loads, works, decorations)
    least = calculation.settings["MinimumEffectiveStress"]
    if least.is_number and least.number() > 0:
        problems.append(least.problem("is above 0, which ringdike cannot model", "Set it to 0."))
    history = []
    try:
        for node in calculation.stages:
            stage = read_stage(parts, node, design)
            state = parts.get("states", node["StateId"], optional=True)
            history.append((stage, read_state(state, stage, design)))
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    uniform = read_loads(loads, stage.geometry.layer_ids)
    forbidden = [
        np.array([line["Start"].point(), line["End"].point()])
        for line in works["ForbiddenLines"].each()
    ]
    slope = Slope(stage.geometry.section, _water(stage), loads=[Load(*u[:3]) for u in uniform])
    return Model(tuple(history), uniform, forbidden, slope)


def _water(stage: Stage) -> Water:
    line, section = stage.water.phreatic, stage.geometry.section
    if line is None:
        return Water(stage.water.unit_weight)
    left, right = min(section.left, line[0, 0]) - 1, max(section.right, line[-1, 0]) + 1
    line = np.vstack([(left, line[0, 1]), line, (right, line[-1, 1])])
    return Water(stage.water.unit_weight, HeadField.from_line(line), line)
