"""The ring that some results hold."""

import sys

from ringdike.config.modes import failure_modes
from ringdike.model.curve import Outcome, Outcomes
from ringdike.results.store import Results
from ringdike.ring.combine import MOST_IN_MEMORY, Ring
from ringdike.ring.dependence import with_dependence
from ringdike.ring.shelf import Shelf
from ringdike.stages.evidence import Hearing


def ring_of(results: Results) -> Ring:
    """With its evidence."""
    ring = prior_ring(results)
    return ring.given_evidence(Hearing(results, ring).evidence) if results.config.evidence else ring


def prior_ring(results: Results) -> Ring:
    modes = failure_modes(results.config)
    durations = {gauge: flood.duration for gauge, flood in results.floods.items()}
    ring = Ring.of(results.region, bare_outcomes(results), results.flood_curves, modes, durations)
    return with_dependence(ring, results.config.dependence, results.floods)


def bare_outcomes(results: Results) -> dict[str, Outcomes]:
    """By section."""
    shelf = Shelf() if len(results.region.sections) > MOST_IN_MEMORY else None

    def bare(outcome: Outcome) -> Outcome:
        return shelf.outcome(outcome.without_drawings()) if shelf else outcome.without_drawings()

    return {
        section: {sys.intern(name): bare(own) for name, own in results.outcomes(section).items()}
        for section in results.region.sections
    }
