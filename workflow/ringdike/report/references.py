"""Whose methods the assessment uses."""

from ringdike.results.store import Results

_GENERAL = {
    "Flood frequency": "Coles (2001); Hosking and Wallis (1997)",
    "Design points": "Hasofer and Lind (1974)",
    "Averaging and the length effect": "Vanmarcke (1977)",
    "Systems": "Hohenbichler and Rackwitz (1983); Ditlevsen's bounds",
    "Grades": "The joint method of Rijkswaterstaat and China's Ministry of Water Resources",
}


def references(results: Results) -> dict[str, str]:
    traits = results.region.mechanisms
    return {name: traits[name].source for name in results.config.mechanisms} | _GENERAL
