"""Overtopping discharge, revetments, dunes and structures against independent results."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from manual.pages import compare, head
from oracles.worked_cases import LIMITS, flat_armour


def main():
    print("## Waves, dunes and structures")
    head("Case", "Source", "Theirs", "Ours", "Difference")
    missed = False
    for check, limit in LIMITS.items():
        for case, *rest in check():
            missed |= not compare(f"`{check.__name__}`: {case}", *rest) <= limit
    compare(*flat_armour())
    print(
        "\nThe last row differs because ringdike keeps to the formula for plunging waves on slopes "
        "of 1:4 and flatter, which asks for the larger stone. OpenEarthTools' 100.81 m³/m is the "
        "target of its test of additional erosion, which by default is a quarter of the erosion."
    )
    print(
        "\nOn a vertical wall ringdike takes EurOtop's formula for steep slopes to its end, where "
        "the factor is 0.0471; the package has the rounded 0.047. Placed stone, walls, seepage and "
        "gates are checked against calculations written for the purpose, not against a published "
        "example. Those check the code, and not the choice of formula."
    )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
