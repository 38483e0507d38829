"""Sketches as SVG."""

import hashlib

from markupsafe import Markup, escape

from ringdike.arrays import Array
from ringdike.plots.drawing import axis_in
from ringdike.plots.palette import INK, MUTED
from ringdike.plots.sketch import BOTTOM, TOP, Panels, Shape, Sketch
from ringdike.support.shown_units import Units

_DOTS = (
    '<pattern id="\0dots" width="6" height="6" patternUnits="userSpaceOnUse">'
    '<circle cx="3" cy="3" r=".55" fill="#6b6252"/></pattern>'
)


def written(panels: Panels, units: Units) -> Markup:
    """With ids that another figure does not have."""
    first, tops, clips = panels.sketches[0], panels.tops, dict[str, int]()
    title, ticks = axis_in(units, panels.title, first.x, first.size[0] / 48)
    across = {
        first.size[0] * (value - first.x[0]) / (first.x[1] - first.x[0]): name
        for value, name in (panels.ticks or ticks).items()
        if first.x[0] <= value <= first.x[1]
    }
    parts = []
    for sketch, top in zip(panels.sketches, tops, strict=False):
        (width, height), is_last = sketch.size, sketch is panels.sketches[-1]
        frame = clips.setdefault(f"M0 0H{width:.1f}V{height:.1f}H0", len(clips))
        shapes = "".join(_shape(sketch, own, clips) for own in sketch.shapes)
        under, over = ("", "") if sketch.title is None else _axes(sketch, across, units)
        if is_last and sketch.title is not None:
            over += "".join(_text(x, height + 15, name, MUTED) for x, name in across.items())
            over += _text(width / 2, height + 31, title)
        parts.append(
            f'<g transform="translate({sketch.left:.1f} {top:.1f})">{under}'
            f'<g clip-path="url(#\0{frame})">{shapes}</g>{over}</g>'
        )
    defined = "".join(f'<clipPath id="\0{i}"><path d="{d}Z"/></clipPath>' for d, i in clips.items())
    body = f"<defs>{defined}{_DOTS}</defs>{''.join(parts)}{_links(panels)}"
    body = body.replace("\0", "s" + hashlib.sha256(body.encode()).hexdigest()[:8])
    return Markup(f'<svg viewBox="0 0 {first.width:.2f} {tops[-1]:.2f}">{body}</svg>')


def _axes(sketch: Sketch, across: dict[float, str], units: Units) -> tuple[str, str]:
    """What lies under the shapes, and what lies over them."""
    (width, height), (bottom, top) = sketch.size, sketch.y
    title, ticks = axis_in(units, sketch.title or "", sketch.y, height / 22)
    frame = f"M0 0V{height:.1f}H{width:.1f}" + "".join(f"M{x:.1f} {height:.1f}v3.5" for x in across)
    rules = "".join(f"M{x:.1f} 0V{height:.1f}" for x in across)
    texts = _text(-height / 2, -43, title, more=' transform="rotate(-90)"')
    for value, name in (ticks if sketch.ticks is None else sketch.ticks).items():
        y = height * (top - value) / (top - bottom)
        frame, rules = f"{frame}M0 {y:.1f}h-3.5", f"{rules}M0 {y:.1f}H{width:.1f}"
        texts += _text(-7, y + 3.3, name, MUTED, "end")
    grid = f'<path d="{rules}" stroke="#e6eaee" stroke-width=".8"/>' * sketch.grid
    return grid, f'<path d="{frame}" fill="none" stroke="#9aa5b0" stroke-width=".8"/>{texts}'


def _shape(sketch: Sketch, shape: Shape, clips: dict[str, int]) -> str:
    key, parts = shape.key, list(map(sketch.placed, shape.parts))
    if shape.kind == "line":
        dashes = f' stroke-dasharray="{" ".join(map(str, key.dashes))}"' * bool(key.dashes)
        look = f'fill="none" stroke="{key.colour}" stroke-width="{key.width}"{dashes}'
        return f'<path d="{"".join(map(path, parts))}" {look}/>'
    if shape.kind == "area":
        outline, clip = "".join(f"{path(own)}Z" for own in parts), ""
        if shape.within is not None:
            within = clips.setdefault(path(sketch.placed(shape.within)), len(clips))
            clip = f' clip-path="url(#\0{within})"'
        fills = [key.colour] + ["url(#\0dots)"] * (key.shape == "dotted area")
        return "".join(f'<path d="{outline}" fill="{fill}"{clip}/>' for fill in fills)
    if shape.kind == "marks":
        r = key.width
        mark = f"m{-r} 0a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0 {-2 * r} 0"
        mark = f"m{-r} {-r}h{2 * r}l{-r} {2 * r}Z" if key.shape == "triangle" else mark
        marks = "".join(f"M{x:.1f} {y:.1f}{mark}" for x, y in parts[0].tolist())
        return f'<path d="{marks}" fill="{key.colour}"/>'
    if shape.kind == "text":
        x, y = parts[0][0]
        return _text(x, y - shape.rise, shape.text, key.colour, shape.anchor)
    return image(parts[0], shape.text)


def _links(panels: Panels) -> str:
    """The shortest lie on top, and none is too narrow to hit."""
    first, found = panels.sketches[0], []
    scale, height = first.size[0] / (first.x[1] - first.x[0]), panels.tops[-1] - TOP - BOTTOM
    spans = sorted((panels.links or {}).items(), key=lambda own: own[1][0] - own[1][1])
    for name, (start, end) in spans:
        width = max((end - start) * scale, min(3, first.size[0] / len(spans)))
        x = first.left + ((start + end) / 2 - first.x[0]) * scale - width / 2
        place = f'x="{x:.1f}" y="{TOP}" width="{width:.2f}" height="{height:.0f}" fill="none"'
        found.append(
            Markup(f'<rect {place} data-opens="{{0}}"><title>{{0}}</title></rect>').format(name)
        )
    return "".join(found)


def path(points: Array) -> str:
    """Broken where a point is not a number."""
    text = ("%.1f %.1fL" * len(points)) % tuple(points.ravel().tolist())
    if "nan" not in text:
        return f"M{text[:-1]}"
    runs = "".join("|" if "nan" in own else f"L{own}" for own in text[:-1].split("L")).split("|")
    return "".join(f"M{run[1:]}" for run in runs if run)


def image(points: Array, address: str) -> str:
    """Between its upper left, upper right and lower left corners."""
    matrix = " ".join(f"{own:.2f}" for own in (*(points[1:] - points[0]).ravel(), *points[0]))
    size = 'width="1" height="1" preserveAspectRatio="none"'
    return f'<image {size} transform="matrix({matrix})" href="{address}"/>'


def _text(
    x: float, y: float, text: str, colour: str = INK, anchor: str = "middle", more: str = ""
) -> str:
    look = f'font-size="9.5" fill="{colour}" text-anchor="{anchor}"{more}'
    return f'<text x="{x:.1f}" y="{y:.1f}" {look}>{escape(text)}</text>'
