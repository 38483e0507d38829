"""The workflow on a real Slurm. Not in the default run: `make slurm`."""

import re
import shutil
import subprocess

from manual.reader import blocks

from ringdike.results.manifest import differences

((PRINTED,),) = (block.commands for block in blocks("cluster.md") if block.heading == "On Slurm")
"""The command of docs/cluster.md, whose options follow the results folder."""
ON_SLURM = (*PRINTED[PRINTED.index("--out") + 2 :], "--slurm-init-seconds-before-status-checks", 2)


def submitted(rule):
    """The name, state, CPUs, memory and minutes of each of the rule's jobs."""
    command = ["squeue", "--states=all", "--noheader", "--sort=i", "--format=%k %T %C %m %l"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [line.split() for line in lines if line.startswith(f"rule_{rule}")]


def test_slurm_gives_the_same_tables_and_a_retry_gets_more_memory(region):
    expected = region.tables()
    shutil.rmtree(region.out)
    region.run(*ON_SLURM, env={"FAULT": "swell R001W-001"})
    assert region.tables() == expected
    assert not any(differences(region.out).values())
    jobs = submitted("compute_fragility_wildcards_Ring_001")
    (killed,) = [job[0] for job in jobs if job[1] != "COMPLETED"]
    first, retry = (job[1:] for job in jobs if job[0] == killed)
    assert retry[:2] == ["COMPLETED", "1"]
    for before, after in zip(first[2:], retry[2:], strict=True):
        assert int(re.match(r"\d+", after)[0]) == 2 * int(re.match(r"\d+", before)[0])


def test_a_section_that_fails_on_a_node_is_named(region):
    before = region.published()
    options = (*ON_SLURM, "--retries", 0, "--forcerun", "compute_fragility")
    said = region.run(*options, env={"FAULT": "raise R002E-001"}, status=1)
    assert "Section R002E-001, probe: ZeroDivisionError" in said
    assert region.published() == before
