"""Solve the seepage in a case file."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError, Problem
from ringdike.ground.case_keys import BoxKeys, CaseKeys, Fault, refusal, require
from ringdike.ground.seepage.boundaries import Boundaries, Box, Well
from ringdike.ground.seepage.flow import Flow, solve_steady, solve_transient
from ringdike.ground.seepage.mesh import Mesh, Zone, build_mesh
from ringdike.ground.seepage.network import Network, Permeability
from ringdike.model.cross_section import CrossSection
from ringdike.model.soil import Soil

_THIN = 1e-3
"""A cut-off's default thickness, as a share of the section's height."""
_TIGHT = 1e-7
"""A cut-off's default conductivity, as a share of the tightest soil's."""


@dataclass(frozen=True, eq=False)
class Seepage:
    """`flow` is the last one; `history` has each step's time, inflow, discharge and imbalance."""

    section: CrossSection
    zones: list[Zone]
    permeability: Permeability
    flow: Flow
    history: Array


def has_seepage(keys: CaseKeys) -> bool:
    features = keys.boundaries, keys.cutoffs, keys.drains, keys.wells, keys.zones
    return bool(keys.levels or keys.hydrograph or any(features))


def solve_case(path: Path, keys: CaseKeys, section: CrossSection) -> Seepage:
    """Steady under `levels`; a hydrograph goes on from there."""
    require(path, keys, "conductivity", *(["specific_yield"] if keys.hydrograph else []))
    if faults := _faults(keys, section):
        raise refusal(path, faults)
    try:
        return _solve(keys, section)
    except InputError as error:
        raise InputError(Problem(str(path), str(error).rstrip("."))) from None


def _solve(keys: CaseKeys, section: CrossSection) -> Seepage:
    zones, k = _zones(keys, section), _permeability(keys)
    boxes = [_box(box) for box in (*keys.boundaries, *keys.drains)]
    columns = [x for box in boxes for x in box[:2]] + [well.x for well in keys.wells]
    levels = [z for box in boxes for z in box[2:] if abs(z) < 1e9]
    levels += [z for z in _levels(keys, None) if z is not None]
    levels += [z for well in keys.wells for z in (well.bottom, well.top)]
    mesh = build_mesh(section, zones, columns, levels, keys.refinement)
    network = Network(mesh, len(k.horizontal))
    flow = solve_steady(network, k, _boundaries(keys, mesh, None), keys.capillary_height)
    history = [(0.0, flow.inflow, flow.discharge, flow.imbalance)]
    if wave := keys.hydrograph:
        step = wave.duration / wave.steps
        times = step * np.arange(1, wave.steps + 1)
        flows = solve_transient(flow, k, ((step, _boundaries(keys, mesh, t)) for t in times))
        for time, flow in zip(times, flows, strict=True):
            history.append((time, flow.inflow, flow.discharge, flow.imbalance))
    return Seepage(section, zones, k, flow, np.array(history))


def _box(keys: BoxKeys) -> Box:
    return Box(keys.left, keys.right, keys.bottom, keys.top)


def _zones(keys: CaseKeys, section: CrossSection) -> list[Zone]:
    """Each cut-off is a thin zone, with a soil of its own after the named ones."""
    names = list(keys.soils)
    zones = [Zone(names.index(zone.soil), *_box(zone)) for zone in keys.zones]
    for soil, wall in enumerate(keys.cutoffs, len(names)):
        half = (wall.thickness or _THIN * section.height) / 2
        zones.append(Zone(soil, wall.x - half, wall.x + half, wall.bottom, wall.top))
    return zones


def _permeability(keys: CaseKeys) -> Permeability:
    soils = [soil.named(name) for name, soil in keys.soils.items()]
    k = Permeability.of(soils)
    tight = _TIGHT * min(k.horizontal.min(), k.vertical.min())
    walls = [Soil("cutoff", conductivity=wall.conductivity or tight) for wall in keys.cutoffs]
    return Permeability.of(soils + walls)


def _levels(keys: CaseKeys, time: float | None) -> list[float | None]:
    def level(side: str) -> float | None:
        line, start = getattr(keys.hydrograph, side, None), getattr(keys.levels, side, None)
        if line is None or (time is None and start is not None):
            return start
        return float(np.interp(time or 0.0, *np.array(line).T))

    return [level("left"), level("right")]


def _boundaries(keys: CaseKeys, mesh: Mesh, time: float | None) -> Boundaries:
    boundaries = Boundaries.seeping(mesh, [Well(**well.model_dump()) for well in keys.wells])
    left, right = _levels(keys, time)
    highest = max((level for level in (left, right) if level is not None), default=-np.inf)
    walls = [wall.x for wall in keys.cutoffs if wall.top >= highest > mesh.z.max()]
    boundaries.wet(left, right, walls[0] if walls else None)
    for given in keys.boundaries:
        if given.head is None:
            boundaries.add_flux(_box(given), given.flux or 0.0)
        elif given.resistance is None:
            boundaries.fix_head(_box(given), given.head)
        else:
            boundaries.add_leak(_box(given), given.head, given.resistance)
    for drain in keys.drains:
        boundaries.add_drain(_box(drain), drain.head)
    return boundaries


def _faults(keys: CaseKeys, section: CrossSection) -> list[Fault]:
    faults = []
    if _levels(keys, None) == [None, None] and not keys.boundaries:
        faults.append(("levels", "is missing", "Give the water level on the left and the right."))
    for side in ("left", "right"):
        line = getattr(keys.hydrograph, side, None)
        if line is not None and (not line or (np.diff(np.array(line)[:, 0]) < 0).any()):
            faults.append((f"hydrograph.{side}", "is out of order", "List [time, level] by time."))
    for n, given in enumerate(keys.boundaries):
        if (given.head is None) == (given.flux is None) or (
            given.resistance and given.head is None
        ):
            remedy = "Give head, or head and resistance, or flux."
            faults.append((f"boundaries[{n}]", "is of no one kind", remedy))
    for n, zone in enumerate(keys.zones):
        if zone.soil not in keys.soils:
            faults.append(
                (f"zones[{n}].soil", f"no soil is named {zone.soil!r}", "Add it to soils.")
            )
    places = {f"zones[{n}]": _box(zone) for n, zone in enumerate(keys.zones)}
    places |= {f"cutoffs[{n}]": Box(c.x, c.x, c.bottom, c.top) for n, c in enumerate(keys.cutoffs)}
    places |= {f"wells[{n}]": Box(w.x, w.x, w.bottom, w.top) for n, w in enumerate(keys.wells)}
    for key, box in places.items():
        across = max(box.left, section.left) <= min(box.right, section.right)
        if not (
            across and max(box.bottom, section.base) < min(box.top, section.base + section.height)
        ):
            faults.append((key, "lies outside the section", "Check its position."))
    return faults
