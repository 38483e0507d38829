"""The low berm at the landside toe, added to a profile that was drawn from a template."""

from collections.abc import Mapping

from ringdike.inputs.dike.profiles import with_margins
from ringdike.model.quantity import Quantity
from ringdike.model.section import Profile

_END_SLOPE = 3.0


def with_toe_berm(profile: Profile, land: float, quantities: Mapping[str, Quantity]) -> Profile:
    """A survey shows its own berm; a template gets the one that the piping models are given."""
    width, thickness = (
        quantities[name].mean if name in quantities else 0.0
        for name in ("berm_width_m", "berm_thickness_m")
    )
    points = [point for point in profile.points if point[0] <= profile.inner_toe]
    thickness = min(thickness, max(level for _, level in points) - land)
    if width <= 0 or thickness <= 0:
        return profile
    top = land + thickness
    above = max(i for i, (_, level) in enumerate(points) if level >= top)
    (x0, z0), (x1, z1) = points[above : above + 2]
    end = profile.inner_toe + width
    berm = [(x0 + (x1 - x0) * (z0 - top) / (z0 - z1), top), (end, top)]
    foot = end + _END_SLOPE * thickness
    beyond = [(max(profile.points[-1][0], foot + width), land)]
    edges = profile.outer_toe, profile.outer_crest, profile.inner_crest, profile.inner_toe
    return with_margins(
        list(dict.fromkeys([*points[: above + 1], *berm, (foot, land), *beyond])), edges
    )
