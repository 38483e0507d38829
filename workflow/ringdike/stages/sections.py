"""The sections of a layout, each with its floods."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ringdike.loads.flood_curve import FloodCurve
from ringdike.loads.floods import chosen_curves
from ringdike.section import Section

Stored = Mapping[str, Any]


def loaded_sections(
    assessment: Stored, sections: Iterable[Stored], floods: Iterable[Stored]
) -> Iterator[tuple[Stored, Section, FloodCurve]]:
    """Each row of the layout, with its section and its gauge's floods."""
    curves = chosen_curves(floods)
    for place, stored in zip(assessment["layout"], sections, strict=True):
        yield place, Section.from_dict(dict(stored)), curves[place["gauge"]]
