"""The ring that some results hold."""

from ringdike.config.modes import failure_modes
from ringdike.model.curve import Outcomes
from ringdike.results.store import Results
from ringdike.ring.combine import Ring
from ringdike.ring.dependence import with_dependence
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
    return {
        section: {name: own.without_drawings() for name, own in results.outcomes(section).items()}
        for section in results.region.sections
    }
