"""The warnings by kind, each with what to do about it."""

import re
from dataclasses import dataclass, field

from ringdike.model.parameters import PARAMETERS
from ringdike.results.store import Results
from ringdike.results.wording import sentence, variable

REMEDIES = {
    "is not resolved": "Nothing needs to be done, unless your standard asks for a higher β.",
    "its spread is not used": "Run again with a cautious fixed value, to see whether it matters.",
    "is taken to crack": "Nothing needs to be done if the cover is as given. A berm or relief "
    "wells would keep it down.",
    "gets no credit without": "Give that input, so that the work counts.",
    "gets no credit": "The result is on the safe side. If the work should count, check its sizes "
    "and the model that is chosen.",
    "first damage counts as a breach without": "Give those inputs, or read the result as an upper "
    "bound.",
    "did not converge": "Check the inputs for extreme spreads, or choose a sampling method for "
    "this mechanism.",
    "lies bare at the exit": "Check the depth of the ditch and the thickness of the cover. If they "
    "are right, inspect this place for boils.",
    "has no cover to lift": "Check the order and the roles of the strata.",
    "outside the": "Check the input. If it is right, have this result checked by another method.",
    "on the edge of the search": "Extend the profile, and look at the slip in the drawing.",
    "no admissible solution": "Compare with another method for the slope.",
    "far too low a factor": "Choose Bishop's or Spencer's method.",
    "the end of the berm": "Flatten the end of the berm, or inspect it after a flood.",
    "proves nothing for it": "If that was observed, give it in the table of survived floods.",
    "is no evidence": "Nothing needs to be done, unless a mechanism for it should be assessed.",
    "the typed exit overrules": "Remove the typed exit, unless the profile is wrong there.",
    "is an upper bound": "The result is on the safe side. Finite elements would refine it.",
    "is a lens": "Check in the soundings that this sand does not pass under the dike.",
    "heave_gradient is taken for it": "Give usace_critical_gradient.",
    "but not backward erosion": "The result is on the safe side, so nothing needs to be done.",
    "overtop more than is computed": "Have this wall computed for breaking waves.",
    "and is extended": "Give the curve up to the crest.",
    "which are extrapolated": "Give discharges up to the level of the crest.",
    "is taken as 1:": "Check in the drawing that this slope stands for the profile.",
    "the ground in front of the wall": "Check the profile and the land level at the wall.",
    "sand behind a valley": "Check in the drawing that the first dune alone would hold.",
    "is not a number": "Keep the variables within the range of the formula.",
    "a second flood is taken as certain": "Give a gauge, or read the result as an upper bound.",
    "is not used, since": "Remove it, or keep it for a gauge without a series.",
    "differs by": "Add simulation to system.checks, and see which method it agrees with.",
}
"""For the warnings that do not say it themselves, by words that they contain."""
_OTHERWISE = "Check the inputs there, and judge whether this matters."
_ADVICE = re.compile(
    r"; (?=(?:give|see|keep|use|judge|correct|if|add|check|read)\b)|(?<=\.) (?=[A-Z])"
)
_PLACE = re.compile(r"^(?P<place>[^:]*\.\w{2,8}(?:, (?:row|column) [^:]*)?): ")
_CODE = re.compile(r"(?<![\w'./=-])[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?![\w'/=]|\.\w|: )")


@dataclass
class Caution:
    """Warnings that differ only in their numbers and places. `share` is the part of the annual
    probability that lies in the sections and mechanisms that they concern."""

    remedy: str
    texts: dict[str, list[str]] = field(default_factory=dict)
    """Each with its sections, or its place in a file."""
    sections: dict[str, None] = field(default_factory=dict)
    mechanisms: dict[str, None] = field(default_factory=dict)
    share: float = 0.0

    @property
    def text(self) -> str:
        return next(iter(self.texts))


def cautions(results: Results) -> list[Caution]:
    """Those about the inputs as a whole come first, and then the weightiest. What was not assessed
    has a list of its own."""
    pairs, rings = results.table("mechanisms"), max(len(results.table("ring")), 1)
    shares = pairs.set_index(["section", "mechanism"]).share.fillna(0).to_dict()
    rows = results.table("warnings")[["section", "mechanism", "warning"]].to_numpy().tolist()
    found: dict[tuple[str, str], Caution] = {}
    parted = {text: _parted(text, results) for text in {row[2] for row in rows}}
    for section, mechanism, text in sorted(rows, key=lambda row: -shares.get(tuple(row[:2]), 0)):
        if text.startswith("not assessed: "):
            continue
        place, what, remedy = parted[text]
        own = found.setdefault((_kind(what), _kind(remedy)), Caution(remedy))
        own.texts.setdefault(what + f" {remedy}" * (remedy != own.remedy), []).append(
            section or place
        )
        own.sections |= {section: None} if section else {}
        own.mechanisms |= {mechanism: None} if mechanism else {}
        own.share += shares.get((section, mechanism), 0) / rings
    return sorted(found.values(), key=lambda own: (bool(own.sections), -own.share))


def _kind(text: str) -> str:
    return re.sub(r"(?<=^No result reads ).*|[-+−]?\d[\d.,]*(?:e[-+]?\d+)?(?: [\d.,]+)*", "#", text)


def _parted(warning: str, results: Results) -> tuple[str, str, str]:
    """Its place in a file, what is the matter, and what to do."""
    place = _PLACE.match(warning)
    what, *advice = _ADVICE.split(warning[place.end() if place else 0 :], maxsplit=1)
    remedy = next((own for words, own in REMEDIES.items() if words in what), _OTHERWISE)
    if advice and not advice[0].startswith("see the column"):
        remedy = sentence(advice[0])
    elif " without " in what and remedy.startswith("Give "):
        remedy = re.sub(r"that input|those inputs", what.rpartition(" without ")[2], remedy)
    what = in_words(results, what)
    return place["place"] if place else "", what, results.units.text(remedy)


def in_words(results: Results, note: str) -> str:
    """As a sentence in the reader's units, with words for the names of parameters."""

    def named(code: re.Match[str]) -> str:
        is_ours = code[0] in PARAMETERS or code[0] in results.quantities
        return f"the {variable(code[0])}" if is_ours else code[0]

    return sentence(results.units.text(_CODE.sub(named, note)))
