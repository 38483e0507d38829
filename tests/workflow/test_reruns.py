"""What a second run computes, and what it leaves of the first."""

import os
import re
import shutil

import pandas as pd
import pytest
import yaml

from ringdike.results.manifest import differences
from ringdike.support.bundle import bundle_root

CURVES = "work/fragility/*"


def rings(region):
    return pd.read_csv(region.out / "tables/ring.csv").annual_probability


def test_nothing_is_done_twice(region):
    said = region.run()
    assert "Nothing to be done" in said and str(region.out / "report.html") in said


def test_the_scheduler_sleeps_until_a_job_ends(region):
    said = region.run(
        "--cores", 1, "--verbose", "--forcerun", "fit_floods", "--until", "fit_floods"
    )
    assert said.count("Ready jobs: ") == said.count("Finished jobid") == 3


def test_new_floods_rerun_no_section_and_only_their_ring(region):
    before, curves = rings(region), region.times(CURVES)
    region.edit("gauges/G001.csv", "14.50,100", "14.70,100")
    os.utime(region.case / "gauges/G001.csv", (0, 0))  # as from an archive, older than the results
    said = region.run("tables/ring.csv")
    assert region.times(CURVES) == curves
    assert re.findall(r"Combining the sections of (Ring_\d+)", said) == ["Ring_001"]
    assert rings(region)[0] > before[0] and rings(region)[1] == before[1]


def test_an_edited_section_is_computed_alone_though_it_shares_a_batch(region):
    before, curves = rings(region), region.times(CURVES)
    sections = pd.read_csv(region.case / "sections.csv")
    sections.loc[0, "crest_m"] += 0.3
    sections[::-1].to_csv(region.case / "sections.csv", index=False)
    os.utime(region.case / "sections.csv", (0, 0))
    region.run("tables/ring.csv")
    assert [name[:9] for name, _ in region.times(CURVES).items() - curves.items()] == ["R001W_001"]
    assert rings(region)[0] < before[0] and rings(region)[1] == before[1]


def test_what_is_removed_leaves_no_trace_and_nobody_elses_file_goes(region):
    config = yaml.safe_load((region.case / "config.yaml").read_text("utf-8"))
    del config["mechanisms"]["probe"], config["gauges"]["G003"]
    (region.case / "config.yaml").write_text(yaml.safe_dump(config), "utf-8")
    for name in ("sections.csv", "dikes.csv", "subsoil.csv"):
        lines = (region.case / name).read_text("utf-8").splitlines(keepends=True)
        (region.case / name).write_text("".join(x for x in lines if "R002" not in x), "utf-8")
    (region.case / "alignment.geojson").unlink()
    mine = ["site-visits/boring-B12.txt", "pump.log", "fit_floods/notes.log", "a/b/c.txt"]
    for name in ("../tables/mine.csv", *mine):
        (region.out / "logs" / name).parent.mkdir(parents=True, exist_ok=True)
        (region.out / "logs" / name).write_text("mine")
    region.run()
    assert [(region.out / "logs" / name).read_text() for name in mine] == ["mine"] * 4
    gone = re.compile(rb"R002[WE]|Ring.002|G003|\bprobe\b")
    for path in region.out.rglob("*"):
        if ".snakemake" not in path.parts:
            assert not gone.search(path.name.encode()), path
            assert path.is_dir() or not gone.search(path.read_bytes()), path
    assert differences(region.out) == {"changed": [], "missing": [], "added": ["tables/mine.csv"]}


def test_a_result_that_was_edited_or_deleted_is_made_again(region):
    expected = region.tables()
    with (region.out / "tables/ring.csv").open("a") as table:
        table.write("Ring 003,0.5\n")
    next(region.out.glob(CURVES)).unlink()
    region.run()
    assert region.tables() == expected
    assert len(region.times(CURVES)) == 4


@pytest.mark.thorough
def test_a_change_in_the_code_reruns_what_it_affects(region):
    copy = shutil.copytree(bundle_root() / "workflow", region.root / "checkout/workflow")
    upgraded = {"PYTHONPATH": str(copy)}

    def planned_after(file):
        with (copy / "ringdike" / file).open("a") as source:
            source.write("\n")
        return set(re.findall(r"(?m)^(\w+) +\d+$", region.run("--dry-run", env=upgraded)))

    planned = planned_after("report/templates/result.html")
    assert "render_report" in planned and not planned & {"compute_fragility", "combine_ring"}
    planned = planned_after("ring/quadrature.py")
    assert "combine_ring" in planned and "compute_fragility" not in planned
    curves = region.times(CURVES)
    source = copy / "ringdike/fragility/curves.py"
    source.write_text(source.read_text("utf-8").replace("_STEPS = 6", "_STEPS = 7"), "utf-8")
    region.run("--until", "compute_fragility", env=upgraded)
    assert not region.times(CURVES).items() & curves.items()


def test_a_run_counts_only_the_sections_that_it_has_to_compute(region):
    sections = pd.read_csv(region.case / "sections.csv")
    sections.loc[[0, 3], "crest_m"] += 0.1
    sections.to_csv(region.case / "sections.csv", index=False)
    said = region.run()
    counts = re.findall(r"Computing the curves: (\d) of (\d) sections", said)
    assert counts[0] == ("0", "2") and counts[-1] == ("2", "2")
    assert "Combining the sections of Ring 001" in said and "[ringdike]" not in said
