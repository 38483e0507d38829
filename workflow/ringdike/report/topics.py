"""What a page has to tell, and in which of its views."""

from dataclasses import dataclass

from ringdike.results.store import Results

_VIEWS = {
    "Summary": {"overview": "The rings", "result": "Result", "curves": "Result"},
    "Sections": {"sections": "All sections", "strip": "Along the dike"},
    "In a flood": {"explorer": "In a flood"},
    "Why": {
        **{"explanation": "Explanation", "fragility": "Fragility", "trees": "Failure paths"},
        **{"scenarios": "Scenarios", "periods": "Return periods", "ageing": "Ageing"},
        "dutch": "Dutch rules",
    },
    "Floods": {"floods": "Floods", "history": "History", "hindcast": "Hindcast"},
    "Risk": {
        **{"risk": "Risk and standard", "flooding": "Behind the breach", "breach": "Breach"},
        "future": "The years ahead",
    },
    "What to do": {"plan": "Strengthening", "learning": "Learning"},
    "Assumptions": {"assumptions": "What is assumed", "soils": "Soils"},
    "Warnings": {"warnings": "Warnings"},
    "Method": {"method": "Method", "checks": "Methods compared"},
}
_OF_A_REGION = {
    "Summary": {"region": "The region", "region_sections": "Weakest sections"},
    **{name: {name.lower(): name} for name in ("Warnings", "Method")},
}
_NEED_A_GAUGE = (
    *("overview", "result", "explanation", "explorer", "strip", "floods", "fragility", "checks"),
    *("sections", "scenarios", "trees", "learning", "history", "breach"),
)


@dataclass(frozen=True)
class View:
    """Each of its topics has a template of that name, and a title."""

    title: str
    topics: dict[str, str]


def views(results: Results, rings: int, overview: bool) -> list[View]:
    if overview:
        return [View(*own) for own in _OF_A_REGION.items()]
    config, table = results.config, results.table
    has = {
        **{"overview": rings > 1, "curves": not results.region.gauges},
        **{"scenarios": len(table("scenarios")), "soils": len(table("soil_statistics"))},
        "history": config.evidence or table("history").record_survival_probability.notna().any(),
        **{"dutch": config.dutch_rules, "periods": config.return_periods},
        **{"breach": "breach" in config.mechanisms, "risk": len(table("risk")) or config.standard},
        **{name: getattr(config, name) for name in ("hindcast", "ageing", "future", "flooding")},
    } | dict.fromkeys(() if results.region.gauges else _NEED_A_GAUGE, False)
    found = (
        View(title, {name: own for name, own in topics.items() if has.get(name, True)})
        for title, topics in _VIEWS.items()
    )
    return [view for view in found if view.topics]
