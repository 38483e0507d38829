"""Runs that are killed, doubled, starved of disk or given a section that fails."""

import ctypes
import os
import random
import shutil
import sys
import time

import pytest

from ringdike.results.manifest import differences

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="signals and limits of Linux")
CURVES = ".ringdike/work/fragility/*.json.gz"


def is_whole(results):
    return not any(differences(results).values())


@pytest.mark.thorough
def test_a_run_killed_at_random_moments_resumes_to_the_same_tables(region):
    expected, rng = region.tables(), random.Random(9)
    shutil.rmtree(region.out)
    for jobs in (2, 4, 5):
        process = region.start("--cores", 2)
        for _ in range(jobs):  # a line as each job starts, so the moments spread on any machine
            process.stdout.readline()
        time.sleep(rng.uniform(0, 1.5))
        os.killpg(process.pid, 9)
        process.wait()
        assert not (region.out / "tables").exists() or region.tables() == expected
    region.run("--cores", 2)
    assert region.tables() == expected
    assert is_whole(region.out)


def held_up(region, *options):
    """A run that waits within a section until the flag is removed. The flag holds its threads."""
    flag = region.root / "flag"
    hold = {"FAULT": "wait R001W-001", "FLAG": str(flag), "OPENBLAS_NUM_THREADS": "8"}
    process = region.start(*options, "--forcerun", "compute_fragility", env=hold)
    while not (flag.exists() and flag.read_text()):
        assert process.poll() is None
        time.sleep(0.05)
    return process, flag


def test_an_input_edited_during_the_run_stops_its_results(region):
    before = region.published()
    process, flag = held_up(region, "--until", "compute_fragility")
    region.edit("gauges/G001.csv", "14.50,100", "14.70,100")
    flag.unlink()
    assert "G001.csv was changed during the run" in process.communicate(timeout=300)[0]
    assert process.returncode and region.published() == before


def test_a_second_run_is_refused_and_the_jobs_of_a_dead_one_are_outwaited(region):
    expected, (first, flag) = region.tables(), held_up(region)
    assert flag.read_text() == "1"
    assert f"another run (process {first.pid} on" in region.run(status=2)
    first.kill()  # the command alone: its scheduler and its job live on
    second = region.start("tables/ring.csv")
    assert "Waiting for the jobs of an interrupted run" in second.stdout.readline()
    flag.unlink()
    assert second.wait(300) == 0, second.stdout.read()
    assert "A later run has taken over" in first.stdout.read()
    assert region.tables() == expected


def test_sections_that_fail_are_named_and_the_others_are_kept(region):
    expected = region.published()
    assert b"snakemake_timestamp" not in expected[region.out / "manifest.json"]
    shutil.rmtree(region.out)
    said = region.run(env={"FAULT": "raise R001E-001, crash R002E-001"}, status=1)
    assert "Section R001E-001, probe: ZeroDivisionError: the probe broke" in said
    assert "Section R002E-001: its computation crashed" in said
    assert "Traceback" not in said and "holds no results" in said
    assert not region.published()
    kept = region.times(CURVES)
    assert {name[:9] for name in kept} == {"R001W_001", "R002W_001"}
    homeless = {"HOME": str(region.case / "config.yaml"), "XDG_CACHE_HOME": ""}
    assert "Traceback" not in region.run("--cores", 1, "--batch-size", 1, env=homeless)
    assert kept.items() < region.times(CURVES).items()
    assert region.published() == expected  # which two cores made, in batches of two


def test_a_full_disk_leaves_the_earlier_results_whole(region):
    import resource

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    before = region.published()
    region.edit("gauges/G001.csv", "14.50,100", "14.70,100")
    said = region.run(preexec_fn=little_room, status=2)
    assert "Cannot write the results" in said and "Make room" in said and "EARLIER" in said
    assert "Traceback" not in said
    assert region.published() == before


def without_roots_rights():
    """PR_CAPBSET_DROP of CAP_DAC_OVERRIDE, which fails harmlessly for other users."""
    ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)


@pytest.mark.parametrize("locked", ["**", "."])
def test_an_unwritable_folder_leaves_the_earlier_results_whole(region, locked):
    before = region.published()
    (region.out / ".ringdike/manifest.json").unlink()  # so that there is something to publish
    folders = list(region.out.glob("**")) if locked == "**" else [region.out]
    for folder in folders:
        folder.chmod(0o555)
    try:
        said = region.run(preexec_fn=without_roots_rights, status=2)
    finally:
        for folder in folders:
            folder.chmod(0o755)
    assert "Permission denied" in said and "Check the rights" in said and "Traceback" not in said
    assert region.published() == before
