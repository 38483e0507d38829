"""Every calculation in three D-Stability files. Needs RINGDIKE_REFERENCE_DATA."""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from manual.pages import head, row

from ringdike.cli.slope_stix import solve_stix
from ringdike.inputs.formats.stix.calculations import list_calculations
from ringdike.inputs.formats.stix.parts import Parts
from ringdike.support.limits import open_archive

LIMITS = {"bishop": 0.02, "uplift_van": 0.03}
NOTES = """
The limits are 2% for Bishop and 3% for Uplift-Van. Only stored factors are listed.

- `example_1`: D-Stability cuts these small circles into 9 and 17 slices, and ringdike into 200.
  Stress and strength at its slices agree within 0.02 kPa, and both searches end on the same circle.
- Uplift-Van and Spencer: the searches are different, and where ringdike's factor is lower it has
  found a weaker slip. Spencer's is in line with Bishop's factor for the same stage, calculation 2.
- `tutorial` 6: the stored bar lies 0.4 mm above the sand. On 9 of its 110 slices D-Stability takes
  the sand's strength, and ringdike that of the soil in which the bar lies."""


def main():
    folder = os.environ.get("RINGDIKE_REFERENCE_DATA")
    if not folder:
        return "RINGDIKE_REFERENCE_DATA is not set"
    print("## D-Stability files\n\nTest files of Deltares' GEOLib and VRTOOL, with their results.")
    head("File", "Calculation", "D-Stability", "Ours on its slip", "Ours from the input alone")
    missed = False
    for path in sorted(Path(folder, "d-stability").glob("*.stix")):
        with open_archive(path) as archive:
            calculations = list_calculations(Parts(archive, path.name))
        for each in calculations:
            if (theirs := each.stored_factor) is None:
                continue
            ours = [
                solve_stix(path, None, each.number, None, stored, None).critical.factor
                for stored in (True, False)
            ]
            title = f"{each.number}: {each.analysis}, {each.kind.lower()}"
            cells = (f"{factor:.3f} ({factor / theirs - 1:+.1%})" for factor in ours)
            row(f"`{path.stem}`", title, f"{theirs:.3f}", *cells)
            missed |= any(abs(f / theirs - 1) > LIMITS.get(each.method, 1) for f in ours)
    print(NOTES)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
