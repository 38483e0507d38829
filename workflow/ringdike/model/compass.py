"""Directions in degrees clockwise from north."""

NAMES = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
POINTS = {name: 22.5 * index for index, name in enumerate(NAMES.split())}


def direction_name(degrees: float) -> str:
    return next((name for name, at in POINTS.items() if at == degrees), f"{degrees:.10g}°")
