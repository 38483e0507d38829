"""The calculations that a file holds, and the results that D-Stability stored for them."""

from dataclasses import dataclass

from ringdike.errors import InputError, Problem
from ringdike.ground.slope import Circle, Polyline, Surface, UpliftVan
from ringdike.inputs.formats.stix.parts import Node, Parts

METHOD_OF_ANALYSIS = {
    "Bishop": "bishop",
    "BishopBruteForce": "bishop",
    "UpliftVan": "uplift_van",
    "UpliftVanParticleSwarm": "uplift_van",
    "Spencer": "spencer",
    "SpencerGenetic": "spencer",
}


@dataclass(frozen=True)
class Calculation:
    """It applies to the last of its `stages`; the earlier ones are the soil's history."""

    number: int
    scenario: str
    label: str
    stages: tuple[Node, ...]
    settings: Node
    analysis: str
    result: Node

    @property
    def method(self) -> str | None:
        return METHOD_OF_ANALYSIS.get(self.analysis)

    @property
    def kind(self) -> str:
        return self.settings["CalculationType"].text or "Deterministic"

    @property
    def own_settings(self) -> Node:
        return self.settings[self.analysis]

    @property
    def is_set_up(self) -> bool:
        """Whether its slip or its search has been drawn. Every scenario has one, used or not."""
        own = self.own_settings
        drawn = own["Circle"]["Radius"], own["SearchGrid"]["BottomLeft"]["X"]
        if self.method == "uplift_van":
            drawn = own["SlipPlane"]["FirstCircleRadius"], own["SearchAreaA"]["TopLeft"]["X"]
        elif self.method == "spencer":
            return bool(own["SlipPlane"] or own["SlipPlaneA"])
        return self.method is None or any(node.is_number for node in drawn)

    @property
    def stored_factor(self) -> float | None:
        factor = self.result["FactorOfSafety"]
        return factor.number() if factor.is_number else None

    def stored_surface(self) -> Surface:
        result = self.result
        if result["Circle"]:
            return circle_of(result["Circle"])
        if result["LeftCenter"]:
            centres = *result["LeftCenter"].point(), *result["RightCenter"].point()
            return UpliftVan(*centres, result["TangentLine"].number())
        if result["SlipPlane"]:
            return Polyline(result["SlipPlane"].line(2))
        raise self.settings.refusal("has no stored result", "Drop --stored-surface.")

    def given_surface(self) -> Surface | None:
        own = self.own_settings
        if self.analysis == "Bishop":
            return circle_of(own["Circle"])
        if self.analysis == "UpliftVan":
            plane = own["SlipPlane"]
            first, second = plane["FirstCircleCenter"].point(), plane["SecondCircleCenter"].point()
            return UpliftVan(*first, *second, first[1] - plane["FirstCircleRadius"].number(0))
        return Polyline(own["SlipPlane"].line(2)) if self.analysis == "Spencer" else None


def circle_of(node: Node) -> Circle:
    return Circle(*node["Center"].point(), node["Radius"].number(0))


def list_calculations(parts: Parts) -> list[Calculation]:
    """In the file's order. Before 2023 there were no scenarios, and each stage had one."""
    listed = [
        (scenario["Label"].text, calculation, scenario["Stages"].each())
        for scenario in parts.all("scenarios")
        for calculation in scenario["Calculations"].each()
    ]
    if not listed:
        stages = parts.all("stages")
        listed = [("", stage, stages[: n + 1]) for n, stage in enumerate(stages)]
    if not listed:
        raise InputError(Problem(parts.file, "it holds no calculation", "Add one in D-Stability."))
    calculations = []
    for number, (scenario, node, stages) in enumerate(listed, 1):
        if not stages:
            raise node.refusal("belongs to a scenario without stages")
        settings = parts.get("calculationsettings", node["CalculationSettingsId"])
        analysis = settings["AnalysisType"].text or node["AnalysisType"].text
        result = parts.find("results", node["ResultId"]) or Node(None, node.part)
        calculations.append(
            Calculation(
                number, scenario, node["Label"].text, tuple(stages), settings, analysis, result
            )
        )
    return calculations
