"""Find the regions in which the rarer event, failure or survival, occurs.

FORM finds one point for each cut set. Scouts, spread much more widely than the variables, then
look for the event where those points do not explain it, and FORM starts again from there. The
scouts are fixed, so the regions do not depend on the seed.
"""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from scipy.special import log_ndtr

from ringdike.arrays import Array, Indices
from ringdike.reliability.design_point import descend, find_design_points
from ringdike.reliability.problem import NEGLIGIBLE_SHARE, Event, Problem, oriented
from ringdike.reliability.result import REACH, unit

_GUARDS, _HIDDEN = 768, 11.0
"""So many points test the space before a region, unless it lies beyond this distance."""
_SAME = 0.3
"""Design points closer together than this are one."""


@dataclass(frozen=True)
class Search:
    """Scouts and new starts for each member, and the steps that FORM gets from such a start."""

    scouts: int
    starts: int
    iterations: int


QUICK, SECOND, WIDE = Search(48, 2, 8), Search(1024, 16, 12), Search(8192, 48, 40)


@dataclass(frozen=True)
class Region:
    """The event begins at `distance` along the unit vector `direction`."""

    direction: Array
    distance: float
    converged: bool
    scouted: bool = False

    @property
    def u(self) -> Array:
        return self.distance * self.direction


@dataclass
class Survey:
    """What is known of one member. `regions` has the nearest first."""

    event: Event
    regions: list[Region] = field(default_factory=list)
    form_converged: bool = True
    complete: bool = True
    """False if the search was still finding new regions when it ended."""
    seen: bool = False
    """The event occurred at some scout."""
    constant: bool = False
    """The limit state was the same at every scout."""
    undefined: bool = False
    """It was NaN at some scouts, too far out to matter."""

    @property
    def distance(self) -> float:
        return min(self.regions[0].distance, REACH) if self.regions else REACH

    @property
    def settled(self) -> bool:
        """The nearest region has a true design point, and the search ran out of new ones."""
        return self.complete and bool(self.regions) and self.regions[0].converged

    def within(self, share: float) -> list[Region]:
        """The regions whose half-space holds at least this share of that of the nearest."""
        least = log_ndtr(-self.distance) + np.log(share)
        return [region for region in self.regions if log_ndtr(-region.distance) >= least]

    def add(self, new: Region) -> bool:
        """Keep a region unless it is known already."""
        for i, old in enumerate(self.regions):
            close = np.linalg.norm(old.u - new.u) < _SAME and old.direction @ new.direction > 0.5
            if close and (old.converged or not new.converged):
                return False
            if close:
                del self.regions[i]
                break
        self.regions.append(new)
        self.regions.sort(key=lambda region: round(region.distance, 2))
        return True

    def unexplained(self, u: Array) -> Indices:
        """Those of the points that lie well before the plane of every region."""
        before = np.ones(len(u), dtype=bool)
        for region in self.regions:
            before &= u @ region.direction < region.distance - 0.3
        return np.flatnonzero(before)


def survey(problem: Problem, search: Search) -> list[Survey]:
    surveys = _from_origin(problem, 2 * search.iterations)
    rng = np.random.default_rng(0)
    _scout(problem, surveys, search, rng)
    if search is WIDE:
        _start_anywhere(problem, surveys, search, rng)
    if search is QUICK:
        surveys = [s if s.settled else _second_look(s) for s in surveys]
        _look_nearer(problem, surveys, rng)
    return surveys


def _look_nearer(problem: Problem, surveys: list[Survey], rng: np.random.Generator) -> None:
    """Within the distance of the nearest region the event should occur nowhere. Where it does, a
    region is hidden to which nothing around it points, and the search starts again from there."""
    members = np.array([m for m, s in enumerate(surveys) if s.regions and 1 < s.distance < _HIDDEN])
    if not members.size:
        return
    ball = unit(rng.standard_normal((_GUARDS, problem.model.dimension)))
    ball *= np.linspace(0.2, 0.95, _GUARDS)[:, None]
    owner = np.repeat(members, _GUARDS)
    u = np.concatenate([surveys[m].distance * ball for m in members])
    inside = np.flatnonzero(_occurs(problem, surveys, owner, u))
    if inside.size:
        inside = inside[np.unique(owner[inside], return_index=True)[1]]
        governing = problem.cut_set_margins(u[inside], owner[inside], strict=False).argmin(axis=0)
        _restart(problem, surveys, owner[inside], u[inside], governing, SECOND)


def _second_look(first: Survey) -> Survey:
    """Scout again, more densely, for one member."""
    problem, member = first.event.problem, first.event.member
    alone = Problem(
        problem.model, lambda x, m: problem.limit_state(x, m + member), 1, problem.cut_sets
    )
    second = replace(first, event=Event(alone, 0, first.event.side), complete=True)
    _scout(alone, [second], SECOND, np.random.default_rng(1))
    problem.calls[member] += alone.calls[0]
    return replace(second, event=first.event)


def _from_origin(problem: Problem, iterations: int) -> list[Survey]:
    sides, members = problem.sides(), np.arange(problem.size)
    surveys = [Survey(Event(problem, member, side)) for member, side in enumerate(sides.tolist())]
    found = find_design_points(problem, iterations=iterations)
    # To survive is to escape every cut set, so only the one that fails most surely counts.
    surest = np.argmin([points.beta for points in found], axis=0)
    for i, points in enumerate(found):
        for m in members[(sides > 0) | (surest == i)]:
            if points.converged[m]:
                u = points.u[m] if abs(points.beta[m]) > 1e-3 else -sides[m] * points.alpha[m]
                surveys[m].add(Region(unit(u), abs(float(points.beta[m])), True))
            else:
                surveys[m].form_converged = False
        lost = members[~points.converged]
        if lost.size:
            _add_witnesses(problem, surveys, lost, points.u[lost], scouted=False)
    return surveys


def _scout(
    problem: Problem, surveys: list[Survey], search: Search, rng: np.random.Generator
) -> None:
    pattern = _pattern(search, problem.model.dimension, rng)
    spreads = np.array([np.clip(s.distance, 2, 9) for s in surveys])
    u = (spreads[:, None, None] * pattern).clip(-REACH, REACH)
    members = np.repeat(np.arange(problem.size), len(pattern))
    z = problem.cut_set_margins(u.reshape(len(members), -1), members, strict=False)
    z = z.reshape(-1, problem.size, len(pattern))
    margins, hits = z.min(axis=0), []
    for s, points, margin in zip(surveys, u, margins, strict=True):
        s.constant = bool((margin == margin[0]).all())
        inside = np.flatnonzero(oriented(margin, s.event.side) < 0)
        s.seen |= bool(inside.size)
        hits.append(inside[np.argsort((points[inside] ** 2).sum(axis=1), kind="stable")])
    searching = list(range(problem.size))
    for _ in range(4):
        chosen = []
        for m in searching:
            fresh = hits[m][surveys[m].unexplained(u[m, hits[m]])]
            chosen += [(m, i) for i in fresh[: search.starts]]
            hits[m] = fresh[search.starts :]
        if not chosen:
            break
        owner, scout = np.array(chosen).T
        starts = _pull_in(problem, surveys, owner, u[owner, scout])
        governing = z[:, owner, scout].argmin(axis=0)
        searching = _restart(problem, surveys, owner, starts, governing, search)
    for m in searching:
        surveys[m].complete = not surveys[m].unexplained(u[m, hits[m]]).size
    for s, points, margin in zip(surveys, u, margins, strict=True):
        if np.isnan(margin).any():
            _check_undefined(s, points[np.isnan(margin)])


def _pattern(search: Search, dimension: int, rng: np.random.Generator) -> Array:
    """In units of β. A half-space as near as the known one holds a tenth of the random scouts."""
    half = rng.standard_normal((search.scouts // 2, dimension))
    half *= np.resize([0.8, 1.0] if search is QUICK else [0.25, 0.5, 0.75, 1.0], len(half))[:, None]
    half = np.vstack([half, 1.4 * np.eye(dimension)])
    return np.vstack([half, -half])


def _start_anywhere(
    problem: Problem, surveys: list[Survey], search: Search, rng: np.random.Generator
) -> None:
    """A region too small for a scout to hit can still be reached down the slope towards it."""
    owner = np.repeat(np.arange(problem.size), search.starts)
    radii = np.array([np.clip(s.distance, 2, 9) for s in surveys])[owner, None]
    starts = radii * unit(rng.standard_normal((len(owner), problem.model.dimension)))
    governing = np.nan_to_num(problem.cut_set_margins(starts, owner, strict=False)).argmin(axis=0)
    _restart(problem, surveys, owner, starts, governing, search)


def _restart(
    problem: Problem,
    surveys: list[Survey],
    owner: Indices,
    starts: Array,
    governing: Indices,
    search: Search,
) -> list[int]:
    """FORM from each start, on the cut set that governs there. Returns who gained a region."""
    sides = np.array([s.event.side for s in surveys])[owner]
    groups, gained = np.where(sides > 0, governing, -1), set()
    for group in np.unique(groups):
        rows = groups == group
        conditions = partial(_lenient, problem, int(group))
        u, _, converged = descend(conditions, owner[rows], starts[rows], search.iterations)
        for m, point in zip(owner[rows][converged], u[converged], strict=True):
            distance = float(np.linalg.norm(point))
            near = 1e-3 < distance < min(surveys[m].distance + 2, REACH)
            if near and surveys[m].add(Region(point / distance, distance, True, scouted=True)):
                gained.add(int(m))
        if not converged.all():
            lost = np.tile(owner[rows][~converged], 2)
            last = np.vstack([u[~converged], starts[rows][~converged]])
            if search is not QUICK:
                last = _shrink(problem, surveys, lost, last)
            gained |= _add_witnesses(problem, surveys, lost, last, scouted=True)
    return sorted(gained)


def _lenient(
    problem: Problem, group: int, u: Array, members: Indices, strict: bool = True
) -> Array:
    """One cut set, or for group −1 the whole system. NaN is made flat, which ends that search."""
    if group < 0:
        z = problem.margin(u, members, strict=False)[None]
    else:
        cut_set = problem.cut_sets[group] if problem.cut_sets else None
        z = problem.conditions(u, members, cut_set, strict=False)
    return np.where(np.isnan(z), 1e100, z)


def _occurs(problem: Problem, surveys: list[Survey], owner: Indices, u: Array) -> Array:
    sides = np.array([s.event.side for s in surveys])[owner]
    return (oriented(problem.margin(u, owner, strict=False), sides) < 0).astype(float)


def _pull_in(problem: Problem, surveys: list[Survey], owner: Indices, u: Array) -> Array:
    """Each point, moved towards the origin as far as a coarse scan still finds the event."""
    fractions = np.geomspace(0.1, 1, 12)
    trials = (fractions[:, None] * u[:, None, :]).reshape(-1, u.shape[1])
    occurs = _occurs(problem, surveys, np.repeat(owner, len(fractions)), trials).reshape(len(u), -1)
    return fractions[occurs.argmax(axis=1), None] * u


def _shrink(problem: Problem, surveys: list[Survey], owner: Indices, u: Array) -> Array:
    """Points of the event moved towards the origin one variable at a time, which needs no slope."""
    u, at = u.copy(), np.flatnonzero(_occurs(problem, surveys, owner, u))
    for fractions in (np.array([0.0, 0.3, 0.6, 1.0]), np.array([0.0, 0.55, 0.7, 0.85, 1.0])):
        for axis in range(u.shape[1] * bool(at.size)):
            trials = np.repeat(u[at], len(fractions), axis=0)
            trials[:, axis] *= np.tile(fractions, len(at))
            occurs = _occurs(problem, surveys, np.repeat(owner[at], len(fractions)), trials)
            u[at, axis] *= fractions[occurs.reshape(len(at), -1).argmax(axis=1)]
    return u


def _add_witnesses(
    problem: Problem, surveys: list[Survey], owner: Indices, u: Array, *, scouted: bool
) -> set[int]:
    """Where FORM did not converge, a point at the edge of the event still marks a region."""
    gained = set()
    seen = _occurs(problem, surveys, owner, 1.05 * u) > 0
    for i in np.flatnonzero(seen)[np.argsort((u[seen] ** 2).sum(axis=1), kind="stable")]:
        s, distance = surveys[owner[i]], float(np.linalg.norm(u[i]))
        near = distance < s.distance + 1.5 or not s.regions
        if near and distance > 0 and s.unexplained(u[[i]]).size:
            s.add(Region(u[i] / distance, distance, False, scouted))
            gained.add(int(owner[i]))
    return gained


def _check_undefined(s: Survey, u: Array) -> None:
    """NaN is an error unless all of it lies too far out to matter."""
    u = u[np.argsort((u**2).sum(axis=1))[:16]]
    axes = np.eye(s.event.dimension)
    directions = np.vstack([unit(u), unit(unit(u).mean(axis=0)), axes, -axes])
    least = log_ndtr(-s.distance) + np.log(NEGLIGIBLE_SHARE)
    radii = np.arange(0.25, REACH - 2, 0.25)
    radii = radii[log_ndtr(-radii) > least]
    s.event.margin((radii[:, None, None] * directions).reshape(-1, s.event.dimension))
    s.undefined = True
