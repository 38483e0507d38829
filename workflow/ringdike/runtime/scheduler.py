"""The two things that the workflow needs of Snakemake and that it offers no public way to.

Both read the `workflow` object of a Snakefile. pyproject.toml allows only the versions of
Snakemake for which tests/workflow/test_internals.py has shown that they work.
"""

from typing import Any

_DEFAULT_JOBS_A_SECOND = 100


def lift_default_rate_limit(workflow: Any) -> None:
    """For each job under a limit, Snakemake leaves a timer behind that weighs all waiting jobs
    again every second. That cost grows with the cube of their number, and no option turns the
    limit off. A lower one is the user's own, and stays."""
    limiter = workflow.scheduler.job_rate_limiter
    if limiter and limiter.max_jobs >= _DEFAULT_JOBS_A_SECOND * limiter.timespan:
        workflow.scheduler.job_rate_limiter = None


def is_forced(workflow: Any, rule: str) -> bool:
    """By --forceall or --forcerun. A job is not told, and a batch would keep its fresh sections."""
    return bool(workflow.dag_settings.forceall or rule in workflow.dag_settings.forcerun)
