"""Carry out a calculation, and say what the engineer should know about the result."""

from dataclasses import replace
from math import inf, isinf

import numpy as np

from ringdike.errors import InputError
from ringdike.ground.case import cut_both_ways
from ringdike.ground.slope import Critical, Surface, UpliftVan
from ringdike.ground.slope.equilibrium import SHAPES_OF_METHOD
from ringdike.inputs.formats.stix.calculations import Calculation
from ringdike.inputs.formats.stix.model import Model
from ringdike.inputs.formats.stix.search import admits, search_areas, search_band, search_grid

SLICES, SEARCH_SLICES = 200, 48
AGREEMENT = 0.03
"""A factor further than this share from the stored one draws a warning."""


def on_surface(model: Model, surface: Surface, method: str, count: int = SLICES) -> Critical:
    """The slip in the direction in which it is weaker."""
    surfaces = [surface]
    if isinstance(surface, UpliftVan):  # the file does not say which arc is the active one
        ground = model.slope.section.ground_level
        surfaces.append(UpliftVan(*surface[2:4], *surface[:2], surface.tangent_level))
        surfaces.sort(key=lambda slip: -float(ground(slip[0])))
    results, failure = [], InputError("no slip")
    for slip in surfaces:
        try:
            for slices in cut_both_ways(model.slope, slip, count):
                factor, fell_back = model.factor(slices, method)
                results.append(
                    Critical(slip, slices.direction, factor, slices, False, 1, (), fell_back)
                )
        except InputError as error:
            failure = error
        if any(result.factor < inf for result in results):
            break
    if not results:
        raise failure
    return min(results, key=lambda result: result.factor)


def analyse(
    model: Model, calculation: Calculation, method: str, surface: Surface | None, count: int
) -> Critical:
    """The factor on `surface`, or else the lowest that the calculation's search finds."""
    place, tried, on_edge = calculation.own_settings, 1, False
    shape = {"bishop": "Circle", "uplift_van": "UpliftVan"}.get(
        calculation.method or "", "Polyline"
    )
    able = [kind.__name__ for kind in SHAPES_OF_METHOD[method]]
    if shape not in able or (method, shape) == ("uplift_van", "Circle"):
        raise place.refusal(f"has a shape of slip that {method} cannot analyse", "Drop --method.")
    if surface is None:
        surface, on_edge, tried = _search(model, calculation, method)
    try:
        critical = on_surface(model, surface, method, count)
    except InputError as error:
        raise place.refusal(f"gives a slip that does not fit: {error}") from None
    if isinf(critical.factor):
        raise place.refusal("gives a slip that nothing drives")
    if not model.stage.geometry.holds(critical.slices.points):
        raise place.refusal("gives a slip that passes below the layers", "Deepen the layers.")
    return replace(critical, tried=tried, on_edge=on_edge)


def _search(model: Model, calculation: Calculation, method: str) -> tuple[Surface, bool, int]:
    settings, factors = calculation.own_settings, []
    admitted = admits(settings["SlipPlaneConstraints"], model.forbidden)

    def rate(surface: Surface) -> float:
        try:
            found = on_surface(model, surface, method, SEARCH_SLICES)
        except InputError:
            return inf
        if found.fell_back or not admitted(found.slices):
            return inf
        factors.append(found.factor)
        return found.factor

    if calculation.method == "bishop":
        surface, on_edge = search_grid(settings, rate)
    elif calculation.method == "uplift_van":
        surface, on_edge = search_areas(settings, rate)
    else:
        ground = model.slope.section.ground_level
        surface, on_edge = search_band(settings, rate, lambda x: np.asarray(ground(x)))
    if min(factors, default=inf) == inf:
        raise settings.refusal("holds no slip that fits the ground and the constraints")
    return surface, on_edge, len(factors)


def warnings_for(model: Model, calculation: Calculation, critical: Critical) -> list[str]:
    x, z = critical.slices.base_points.T
    here = model.stage.stresses(x, z)
    zones = set(zip(here.layer.tolist(), here.wet.tolist(), strict=True))
    met = [model.stage.soils[layer].strengths[wet] for layer, wet in zones]
    stored, limits = calculation.stored_factor, calculation.own_settings["SlipPlaneConstraints"]
    unchecked = "This rule has not been checked against a result of D-Stability."
    notes = {
        "the slip lies on a limit of the search. A slip beyond it may be weaker.": critical.on_edge,
        "the method fell back to a partial equilibrium. Compare another.": critical.fell_back,
        f"the calculation is of the type {calculation.kind}, which is not carried out. This is "
        "the factor with the deterministic values.": calculation.kind
        not in ("Deterministic", "Design"),
        "the constraint on the line of thrust is not applied.": bool(limits["IsEnabled"]),
        "the slip crosses a soil with an su table, which is read at the effective stress and at "
        f"the yield stress; the lesser strength counts. {unchecked}": any(
            strength.table is not None for strength in met
        ),
        f"an OCR is turned into a pre-overburden pressure at its state point. {unchecked}": any(
            state.has_ocr for _, state in model.history
        )
        and any(strength.is_undrained for strength in met),
        f"a load spreads evenly over a width that grows with depth. {unchecked}": any(
            load.spread > 0 for load in model.loads
        ),
        "a reference line above the water table has a head above the slip. The pressure there is "
        "taken as zero.": model.stage.water.is_perched(x, z),
    }
    warnings = [note for note, applies in notes.items() if applies]
    if stored and abs(critical.factor / stored - 1) > AGREEMENT:
        warnings.append(
            f"D-Stability stored {stored:.3f}, and this factor differs by "
            f"{critical.factor / stored - 1:+.1%}. Use --stored-surface to tell the search from "
            "the model."
        )
    return warnings
