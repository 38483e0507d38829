"""What the models of piping and of a sand boil share: a series system of exits."""

from dataclasses import replace
from functools import reduce
from typing import ClassVar

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData, NotApplicable
from ringdike.ground.underseepage import WATER_UNIT_WEIGHT
from ringdike.limit_states.mechanism import Mechanism, Options, ratio
from ringdike.model.banks import ditches
from ringdike.model.curve import Details, Exit
from ringdike.model.ground import Ground
from ringdike.model.section import Section
from ringdike.model.surface import EARTHWORKS, surface_inputs
from ringdike.model.works import Cutoff, Work
from ringdike.reliability.problem import Values
from ringdike.response.aquifer import WORKS, Aquifer, head_inputs, reaching_aquifers
from ringdike.response.cover import weight_inputs
from ringdike.response.exits import TYPED, Exits

Check = tuple[Number, Number]
"""A resistance and its load."""
_CRACK_LOSS = 0.3
"""Head lost per metre of cover in the boil's channel (TAW 1999)."""
_NO_COVER = "there is no cover to lift; choose a model of backward erosion, such as sellmeijer2011"
_PROBES, _SPREAD = 96, 2.0
_ALIKE = 1.01
"""An exit whose factor is within this of the weakest stands for it."""
_WEAKER = 0.95
"""Below this share of the factor that is assessed, another gets a note."""


class Underseepage(Mechanism):
    """The section fails when all of a model's checks fail at one exit."""

    honours: ClassVar[tuple[type[Work], ...]] = EARTHWORKS
    needs_cover = False

    def __init__(self, section: Section, options: Options | None = None) -> None:
        super().__init__(section, options)
        self.section = section  # a berm or a ditch is drawn for each sample
        self.median = self.medians()
        self.aquifers = [Aquifer(Ground(section, self.median), own) for own in self.reaching]
        self.typed = bool(self.given(*TYPED))
        self.chosen = [[0] for _ in self.aquifers] if self.typed else self._weak_exits()
        count = len(self.checks(self.exits(self.median, section.crest)[0]))
        total = count * sum(map(len, self.chosen))
        if total > count:
            self.cut_sets = [range(first, first + count) for first in range(0, total, count)]
        self._warn()

    def needs(self) -> list[str]:
        section = self.given_section
        if not section.strata:
            raise MissingData("no subsoil")
        self.reaching = reaching_aquifers(section)
        if not self.reaching:
            raise NotApplicable(
                "no aquifer passes under the dike" if section.aquifers else "no aquifer"
            )
        if self.needs_cover and not self.reaching[0].start:
            if len(self.reaching) == 1:
                raise MissingData(_NO_COVER)
            self.warnings.append("the sand on top has no cover to lift, and is not assessed")
            self.reaching = self.reaching[1:]
        self.above = list(section.strata[: self.reaching[-1].start])
        optional = self.given("polder_level_m", "exit_level_m", *TYPED)
        strata = [stratum.thickness for stratum in self.above]
        return [*strata, *optional, *surface_inputs(section.quantities), *self.model_needs()]

    def model_needs(self) -> list[str]:
        raise NotImplementedError

    def checks(self, exits: Exits) -> list[Check]:
        raise NotImplementedError

    def head_needs(self) -> list[str]:
        section = self.given_section
        has_lens = any(
            own.stop <= self.reaching[-1].start and own not in self.reaching
            for own in section.aquifers
        )
        tight = [f"{own.soil}.conductivity" for own in self.above] * has_lens
        return [*(self.given("response_factor") or head_inputs(section)), *tight]

    def weight_needs(self) -> list[str]:
        return weight_inputs(self.given_section, self.above)

    def creep_needs(self) -> list[str]:
        own = self.given("foreland_resistance_days") * (not self.reaching[0].start)
        length = self.given("seepage_length_m") or ["foreland_m", *own]
        return [*length, *self.given("piping_model_factor")]

    def sand_needs(self) -> list[str]:
        section = self.section
        strata = section.strata[self.reaching[0].start : section.aquifers[-1].stop]
        flow = [name for s in strata for name in (s.thickness, f"{s.soil}.conductivity")]
        grains = [f"{section.strata[own.start].soil}.d70" for own in self.reaching]
        return [*flow, *grains, "grain_unit_weight_kn_m3"]

    def sand(self, exits: Exits) -> tuple[Number, Number, Number, Number]:
        """Thickness, conductivity, d70 and the grains' unit weight."""
        ground, top = exits.ground, self.section.strata[exits.aquifer.strata.start]
        grains = ground.value(top, "d70"), ground.values["grain_unit_weight_kn_m3"]
        return *exits.aquifer.sand.drawn_on(ground), *grains

    def erosion(self, exits: Exits, critical_head: Number) -> Check:
        head = exits.river - exits.water_level - _CRACK_LOSS * exits.cover.thickness
        return exits.values.get("piping_model_factor", 1.0) * critical_head, head

    def exits(self, x: Values, level: Number, everywhere: bool = False) -> list[Exits]:
        """Of each aquifer: those that the limit state follows, or else all."""
        ground = Ground(self.section, x)
        if everywhere:
            return [Exits(aquifer, ground, level) for aquifer in self.aquifers]
        pairs = zip(self.aquifers, self.chosen, strict=True)
        return [Exits(aquifer, ground, level, chosen) for aquifer, chosen in pairs if chosen]

    def factors(self, exits: Exits) -> Array:
        """The safety factor of each."""
        factors = reduce(np.maximum, [ratio(*check) for check in self.checks(exits)])
        return np.broadcast_to(factors, (len(exits.at), *exits.shape))

    def limit_state(self, x: Values, level: Array) -> Number:
        conditions: list[Number] = []
        for exits in self.exits(x, level):
            shape = len(exits.at), *exits.shape
            checks = self.checks(exits)
            margins = np.empty((shape[0], len(checks), *shape[1:]))
            for i, (resistance, load) in enumerate(checks):
                margins[:, i] = resistance - load
            conditions += list(margins.reshape(-1, *shape[1:]))
        return conditions

    def safety_factor(self, x: Values, level: Array) -> Number:
        found = self.exits(x, level, everywhere=not self.typed)
        return np.concatenate([self.factors(exits) for exits in found]).min(axis=0)

    def weakest(self, x: Values, level: float, everywhere: bool = False) -> Exits:
        """The one exit with the lowest factor; where no exit has a load, that of the crest."""
        found = self.exits(x, level, everywhere or not self.typed)
        factors = [self.factors(exits) for exits in found]
        if np.isinf(np.concatenate(factors)).all() and level < self.section.crest:
            return self.weakest(x, self.section.crest, everywhere)
        own = int(np.argmin([each.min() for each in factors]))
        exits = found[own]
        return Exits(exits.aquifer, exits.ground, level, [exits.chosen[factors[own].argmin()]])

    def details(self, level: float) -> Details:
        return Details(exit=_described(self.weakest(self.median, level)))

    def own_levels(self) -> list[float]:
        """Where water leaves below land level, a river at that level already drives a flow."""
        land = self.section.land_level
        lowest = min(float(np.min(own.water_level)) for own in self.exits(self.median, land))
        return np.linspace(lowest, land, 3)[:-1].round(4).tolist() if lowest < land - 0.05 else []

    def _weak_exits(self) -> list[list[int]]:
        """For each aquifer, the few that between them are the weakest in any soil and flood."""
        section, model = self.section, self.model
        u = _SPREAD * np.random.default_rng(0).standard_normal((_PROBES, model.dimension))
        floods = np.resize(np.linspace(section.land_level, section.crest + 1, 12), _PROBES)
        u[:12] = 0.0
        with np.errstate(all="ignore"):
            each = [self.factors(own) for own in self.exits(model.values(u), floods, True)]
        places = [(i, j) for i, own in enumerate(each) for j in range(len(own))]
        factors = np.nan_to_num(np.concatenate(each), nan=np.inf, posinf=np.inf)
        lowest = factors.min(axis=0)
        matters = lowest < max(3.0, _ALIKE * lowest.min())
        stands_for, found = (factors <= _ALIKE * lowest)[:, matters], []
        while stands_for.size:
            found.append(best := int(stands_for.sum(axis=1).argmax()))
            stands_for = stands_for[:, ~stands_for[best]]
        picked = [places[i] for i in sorted(found or [0])]
        return [[j for own, j in picked if own == i] for i in range(len(each))]

    def _is_idle(self, work: type[Work]) -> bool:
        """Whether no check of any exit feels it, in the median soil with the river at the crest."""

        def margins(x: Values) -> Array:
            found = self.exits(x, self.section.crest, everywhere=True)
            return np.array([np.min(r - load) for own in found for r, load in self.checks(own)])

        without = {n: own for n, own in self.median.items() if n not in work.parameters()}
        return work in self.section.works and np.allclose(margins(self.median), margins(without))

    def _warn(self) -> None:
        section, crest = self.section, self.section.crest
        factor = float(self.safety_factor(self.median, np.array(crest)))
        weakest = self.weakest(self.median, crest, everywhere=True)
        if self.typed and self.factors(weakest)[0] < _WEAKER * factor:
            own = _described(weakest)
            self.warnings.append(
                f"the typed exit overrules a weaker one in the profile, {own.distance:.0f} m "
                f"behind the toe with {own.cover:.1f} m of cover"
            )
        if self.above and not _described(self.weakest(self.median, crest)).cover:
            self.warnings.append("the aquifer lies bare at the exit")
        if "hinterland_m" in self.quantities and section.hinterland_end is None:
            blocked = replace(section, hinterland_end="blocked")
            ground = Ground(blocked, self.median)
            other = [
                Exits(Aquifer(ground, own.aquifer.strata), ground, crest, list(own.chosen))
                for own in self.exits(self.median, crest)
            ]
            if min(self.factors(own).min() for own in other) < _WEAKER**2 * factor:
                self.warnings.append(
                    "the hinterland's end is taken as open, which lowers the head; if the aquifer "
                    "ends there, give hinterland_end"
                )
        if "hinterland_m" in self.quantities and section.hinterland_end != "blocked":
            end = section.profile.inner_toe + self.median["hinterland_m"]
            if any(own[-1, 0] > end for own in ditches(section.profile, section.land_level)):
                self.warnings.append(
                    "a surveyed ditch lies beyond hinterland_m, where the aquifer is taken to have "
                    "no head left; if the cover runs on to it, lengthen the hinterland"
                )
        self.warnings += [
            f"{work.label} gets no credit, since it does not reach the flow in the aquifer"
            for work in WORKS
            if work.first_parameter() in self.quantities and self._is_idle(work)
        ]
        if Cutoff in section.works and len(reaching_aquifers(section)) > 1:
            self.warnings.append(
                "close behind the cut-off the head is an upper bound, since the water that passes "
                "through a deeper aquifer is taken to come back at once"
            )
        if len(reaching_aquifers(section)) < len(section.aquifers):
            self.warnings.append(
                "sand that does not pass under the dike is a lens, in which no pipe grows"
            )


def _described(exits: Exits) -> Exit:
    at, cover = float(exits.at[0]), exits.cover
    found = at - exits.toe, float(cover.level[0]), float(cover.thickness[0])
    return Exit(*(round(own, 2) + 0.0 for own in found))


class Boil(Underseepage):
    """Uplift and heave alone: a boil appears, but the dike need not fail."""

    honours = (*EARTHWORKS, *WORKS)

    def model_needs(self) -> list[str]:
        factor = self.given("uplift_model_factor")
        return [*self.weight_needs(), *self.head_needs(), "heave_gradient", *factor]

    def checks(self, exits: Exits) -> list[Check]:
        x, cover, excess = exits.values, exits.cover, exits.excess_head()
        holding_head = cover.holds(lambda own: own.weight / WATER_UNIT_WEIGHT - own.thickness)
        uplift = x.get("uplift_model_factor", 1.0) * holding_head, excess
        return [uplift, (x["heave_gradient"] * cover.holds(lambda own: own.thickness), excess)]
