"""The linings of the inner slope that the Dyje study compares."""

from dataclasses import replace

from ringdike.errors import MissingData
from ringdike.model.quantity import Input
from ringdike.model.section import Section

LININGS = (
    *("poor_grass", "average_grass", "good_grass", "mesh"),
    *("filled_mat", "open_mat", "concrete_blocks", "concrete_system"),
)
"""Those that can be compared with the section's own, which is called `lining`."""


def lining_inputs(lining: str) -> tuple[str, str]:
    """The names of a and b in the limiting velocity a·hours^(−b)."""
    return f"{lining}_velocity_m_s", f"{lining}_decay"


def lining_parameters(known: dict[str, Input]) -> dict[str, Input]:
    """Wherever the section's own lining is known, the others may be given too."""
    return {
        name: known[own]
        for lining in LININGS
        for name, own in zip(lining_inputs(lining), lining_inputs("lining"), strict=True)
        if own in known
    }


def relined(section: Section, lining: str) -> Section:
    names = lining_inputs(lining)
    if missing := [name for name in names if name not in section.quantities]:
        raise MissingData(f"no value for {', '.join(missing)}")
    own = lining_inputs("lining")
    others = dict(zip(own, (section.quantities[name] for name in names), strict=True))
    kept = tuple(pair for pair in section.correlations if not set(own) & set(pair))
    return replace(section, quantities=section.quantities | others, correlations=kept)
