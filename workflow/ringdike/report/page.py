"""report.html: one file that needs nothing else. Each topic has a template."""

import base64
import hashlib
import mimetypes
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket
from markupsafe import Markup

from ringdike.model.beta import BETA_RANGE
from ringdike.model.curve import NOT_ASSESSED
from ringdike.plots.catalogue import figures_in
from ringdike.plots.palette import Palette
from ringdike.report import assumptions, atlas, cautions, explanation, floods, history, logic
from ringdike.report.explorer import explorer_data
from ringdike.report.filters import filters
from ringdike.report.flooding import likeliest_sites, site_of
from ringdike.report.packing import packs
from ringdike.report.references import references
from ringdike.report.topics import views
from ringdike.results import findings
from ringdike.results.store import Results
from ringdike.results.summary import has_ring_pages
from ringdike.support.cache import cache_for
from ringdike.support.digest import code_digest
from ringdike.support.files import replacing
from ringdike.support.shown_units import SI, Units

GENERATOR = "ringdike compare"
TEMPLATES = Path(__file__).parent / "templates"
_SCRIPTS = ("numbers", "address", "tables", "forecast", "atlas", "explorer", "sections", "views")


def write_report(results: Results, path: str | Path, region: str | None = None) -> str:
    page = render(results, region)
    with replacing(path) as scratch:
        scratch.write_text(page, encoding="utf-8", newline="\n")
    return page


@cache
def _environment(units: Units) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        bytecode_cache=_compiled_templates(units),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= filters(units)
    environment.globals |= {
        **{"find": findings, "explain": explanation, "gauges": floods, "logic": logic},
        **{"past": history, "sources": assumptions, "maps": atlas, "references": references},
        **{"likeliest_sites": likeliest_sites, "site_of": site_of, "explorer_data": explorer_data},
        **{"NOT_ASSESSED": NOT_ASSESSED, "BETA_RANGE": BETA_RANGE},
        **{"units": units, "m": units.name("m")},
    }
    return environment


class _Compiled(FileSystemBytecodeCache):
    """Compiling the templates takes longer than a small report. A full disk only means that."""

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def _compiled_templates(units: Units) -> _Compiled | None:
    """Jinja knows an entry by its template's text, but not by its own version or by the filters.
    It applies those to constants while it compiles, so each system of units has its own."""
    folder = cache_for(f"templates-{units.system}-{code_digest(Path(__file__))}")
    return _Compiled(str(folder)) if folder else None


def _script() -> dict[str, str]:
    """With the digest by which the page allows this script to run, and no other."""
    parts = (TEMPLATES / f"scripts/{name}.js" for name in _SCRIPTS)
    text = "\n".join(part.read_text("utf-8") for part in parts)
    digest = base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
    return {"text": Markup(text), "digest": digest}


def _logo(path: Path) -> str:
    content = base64.b64encode(path.read_bytes()).decode()
    return f"data:{mimetypes.guess_type(path)[0]};base64,{content}"


def render_comparison(found: Mapping[str, Any], units: Units = SI) -> str:
    return _environment(units).get_template("comparison.html").render(generator=GENERATOR, **found)


def render(results: Results, region: str | None = None) -> str:
    """The whole report, the overview of a region, or the page of one ring of that `region`."""
    rings, environment = findings.rings(results), _environment(results.units)
    overview = region is None and has_ring_pages(results.config.report.ring_pages, len(rings))
    palette, by_name = (
        Palette({}, {}) if overview else Palette.of(results),
        {own.name: own for own in rings},
    )
    known = {
        **{"results": results, "settings": results.config, "rings": rings, "palette": palette},
        **{"gauged": bool(results.region.gauges), "region": region, "overview": overview},
        **{"draw": figures_in(results.units), "in_words": partial(cautions.in_words, results)},
        "atlas_of": cache(lambda name: atlas.ring_atlas(results, by_name[name], palette)),
        "assumed_in": cache(lambda name: assumptions.assumptions(results, by_name[name])),
        "danger": {
            k: v for ring in rings for k, v in findings.danger_at_gauge(results, ring).items()
        },
    }
    each = _section_views(environment, [] if overview else rings, known)
    return environment.get_template("report.html").render(
        **known,
        views=views(results, len(rings), overview),
        cautions=cautions.cautions(results),
        packs=packs(each),
        script=_script(),
        logo=results.logo and _logo(results.logo),
    )


def _section_views(
    environment: Environment, rings: list[findings.Ring], known: Mapping[str, Any]
) -> Iterator[tuple[str, str]]:
    """But for the weakest, which the page holds unpacked, since they are printed."""
    template = environment.get_template("section.html")
    for ring in rings:
        ranks = {row["section"]: rank for rank, row in enumerate(ring.ranked, start=1)}
        for row in findings.records(ring.sections):
            if not 0 < (rank := ranks.get(row["section"], 0)) <= findings.WEAKEST:
                yield row["section"], template.render(known, ring=ring, section=row, rank=rank)
