"""Every mechanism of one section, in every scenario on which it depends."""

import hashlib
import math
from collections.abc import Collection, Mapping
from functools import partial
from itertools import product

from ringdike.errors import InputError, MissingData, NotApplicable
from ringdike.fragility.curves import fragility_curve
from ringdike.fragility.large_changes import with_large_changes_solved
from ringdike.fragility.sequels import with_sequel
from ringdike.limit_states.all_of import AllOf
from ringdike.limit_states.given import Given
from ringdike.limit_states.mechanism import Mechanism, Options
from ringdike.mechanisms import applies, class_of, parts_of, with_signs
from ringdike.model.curve import (
    ASSESSED,
    NOT_APPLICABLE,
    NOT_ASSESSED,
    OTHER_KIND,
    Branch,
    Outcome,
)
from ringdike.model.mixture import mixture
from ringdike.model.section import Section


def build_mechanism(name: str, section: Section, options: Options) -> Mechanism:
    if "all" in options:
        parts = options["all"].items()
        return AllOf(section, [build_mechanism(part, section, own) for part, own in parts])
    if name in section.curves or options.get("curves_only"):
        return Given(section, name, options)
    return class_of(name, options).for_section(section, options)


def _rebuilt(name: str, options: Options, section: Section, more: Options) -> Mechanism:
    return build_mechanism(name, section, {**options, **more})


def assess_section(
    section: Section, mechanisms: Mapping[str, Options], seed: int, explained: Collection[str] = ()
) -> dict[str, Outcome]:
    """The curves of those that are `explained` also tell how each input moves them."""
    return {
        name: _outcome(section, name, options, mechanism_seed(seed, name), name in explained)
        for name, options in mechanisms.items()
    }


def section_curves(
    section: Section, mechanisms: Mapping[str, Options], seed: int
) -> dict[str, Outcome]:
    """All that is stored for a section."""
    return assess_section(section, with_signs(mechanisms), seed, mechanisms)


def mechanism_seed(seed: int, mechanism: str) -> int:
    """All sections draw the same numbers. So a section that is renamed or cut in two keeps its
    curve exactly, and the difference between two sections is not one of luck."""
    digest = hashlib.sha256(f"{seed}\n{mechanism}".encode()).digest()
    return int.from_bytes(digest[:8], "big")


def _outcome(section: Section, name: str, options: Options, seed: int, explained: bool) -> Outcome:
    if not applies(name, section, options):
        return Outcome(OTHER_KIND)
    kinds = {k for part in parts_of(name, options).items() for k in class_of(*part).scenarios}
    choices = [[s for s in section.scenarios if s.kind == kind] for kind in sorted(kinds)]
    branches, notes, reasons = [], [], []
    for scenarios in [()] if name in section.curves else product(*filter(None, choices)):
        case, curve = section, None
        for scenario in scenarios:
            case = case.given(scenario)
        try:
            mechanism = build_mechanism(name, case, options)
            curve = fragility_curve(mechanism, seed, explained)
            built = partial(build_mechanism, name, options=options)
            curve = with_large_changes_solved(mechanism, curve, built)
            curve = with_sequel(mechanism, curve, seed, partial(_rebuilt, name, options, case))
            notes += mechanism.warnings
        except MissingData as reason:
            return Outcome(NOT_ASSESSED, notes=[str(reason)])
        except NotApplicable as reason:
            reasons.append(str(reason))
        except InputError as error:
            raise InputError(f"Section {section.name}, {name}: {error}") from error
        except Exception as error:
            error.add_note(name)
            raise
        group = scenarios[0].group if scenarios else ""
        label = ", ".join(scenario.name for scenario in scenarios)
        branches.append(Branch(group, label, math.prod(s.probability for s in scenarios), curve))
    if len(reasons) == len(branches):
        return Outcome(NOT_APPLICABLE, notes=reasons[:1])
    notes, renewed = list(dict.fromkeys(notes)), kinds == {"wind"}
    if not branches[0].group:
        return Outcome(ASSESSED, branches[0].curve, notes, renewed=renewed)
    return Outcome(ASSESSED, mixture(branches), notes, branches, renewed)
