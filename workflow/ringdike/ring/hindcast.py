"""What the model says about a flood that the ring is known to have held."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.model.region import Incident
from ringdike.results.tables import TABLES
from ringdike.ring.combine import Ring
from ringdike.ring.quadrature import any_of
from ringdike.ring.stretches import Stretch


def hindcast_tables(
    ring: Ring, level: float | None, incidents: Sequence[Incident]
) -> dict[str, pd.DataFrame]:
    """Failure at the gauge level that was held, and how the sites of boils rank for a boil."""
    failure, sites = [], []
    if level is not None:
        each = {name: p[0] for name, p in ring.fragility(np.array([level])).items()}
        each = {"all": any_of(np.array(list(each.values()))), **each}
        failure = [(ring.name, level, name, probability) for name, probability in each.items()]
        sites = list(_sites(ring, level, incidents))
    return {
        "hindcast": TABLES["hindcast"].of_rows(failure),
        "hindcast_boils": TABLES["hindcast_boils"].of_rows(sites),
    }


def sightings(
    ring: Ring, incidents: Sequence[Incident]
) -> Iterator[tuple[str, Incident, Stretch, list[Stretch]]]:
    """Each incident that records a sign: the sign's name, its stretch there, and all of them."""
    for sign, traits in ring.traits.items():
        stretches = ring.stretches(sign) if traits.seen_as else []
        named = {stretch.section: stretch for stretch in stretches}
        for site in incidents:
            if traits.seen_as in site.kind.lower() and site.section in named:
                yield sign, site, named[site.section], stretches


def _sites(ring: Ring, level: float, incidents: Sequence[Incident]) -> Iterator[tuple]:
    """Sections rank by their cross-section, so that a long one has no advantage."""
    for _, site, stretch, stretches in sightings(ring, incidents):
        own, *others = (s.curve.beta_at(s.water_level(level)) for s in (stretch, *stretches))
        place = ring.name, site.section, site.chainage_m, site.kind
        chances = stretch.probability(np.array([level]))[0], ndtr(-own)
        yield *place, level, *chances, 1 + sum(other < own for other in others), len(others)
