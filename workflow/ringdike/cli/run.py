"""`ringdike run`: check the input, then let Snakemake bring the results up to date."""

import gc
import json
import locale
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ringdike.errors import InputError
from ringdike.runtime.progress import Progress
from ringdike.runtime.warm import ONE_THREAD, SERVER, start_server
from ringdike.support import news
from ringdike.support.bundle import bundle_root
from ringdike.support.files import BUILD, file_key

_STEPS = re.compile(r"(\d+) of (\d+) steps")
_PAUSE = 5.0
"""Off a terminal, so many seconds lie between two lines that count sections."""


def run(
    context: typer.Context,
    config: Annotated[str, typer.Argument(help="The assessment's configuration.")] = "",
    out: Annotated[Path, typer.Option(help="The results folder.")] = Path("results"),
    cores: Annotated[str, typer.Option(help="How many jobs run at once.")] = "all",
    batch_size: Annotated[
        int | None, typer.Option(min=1, help="The most sections in a job. It changes no result.")
    ] = None,
    profile: Annotated[
        str | None, typer.Option(help="slurm, or a Snakemake profile of your own.")
    ] = None,
) -> None:
    """Assess a ring or a region. Further options go to Snakemake."""
    os.environ.update(ONE_THREAD)  # before the libraries load, since the jobs inherit them
    gc.set_threshold(100_000)  # little of what they load is garbage
    from ringdike.inputs.assessment import load
    from ringdike.results.summary import summary
    from ringdike.runtime.batch import count_outdated
    from ringdike.runtime.launch import cache_for_snakemake, take_folder
    from ringdike.runtime.logs import JobError, explain_failure
    from ringdike.runtime.snakemake_process import Forked, started

    extra = list(context.args)
    if config.startswith("-"):  # an option for Snakemake, with no configuration before it
        config, extra = "", [config, *extra]
    if cores != "all" and not (cores.isascii() and cores.isdigit() and int(cores) > 0):
        raise InputError(f"--cores is {cores!r}. Give a whole number above 0, or all.")
    extra += _profile(profile) if profile else []
    path, out = Path(config) if config else _default_config(), out.resolve()
    region = load(path).model.region
    gc.freeze()  # so that neither the forks nor this one's exit go through it all again
    # Elsewhere a fork is unsafe, and without UTF-8 the jobs need a Python that starts with it.
    forks = sys.platform == "linux" and locale.getpreferredencoding().lower() == "utf-8"
    server = [start_server("ringdike.stages.libraries").detach()] if forks and not profile else []
    take_folder(path, out)
    arguments = ["--snakefile", str(bundle_root() / "workflow/Snakefile"), "--cores", cores, *extra]
    # Through the environment, paths arrive as typed; Snakemake's --config would parse them.
    given = {"assessment": str(path.resolve()), "out": str(out), "batch_size": batch_size}
    environment = os.environ | {"RINGDIKE_RUN": json.dumps(given), "PYTHONUTF8": "1"}
    environment |= cache_for_snakemake(out)
    environment |= {SERVER: str(server[0])} if server else {}
    environment |= {} if extra else {news.WANTED: "1"}
    process = (
        Forked(arguments, out, environment)
        if server and not extra
        else started(arguments, out, environment, server, piped=not extra)
    )
    # On an interrupt Snakemake cancels its jobs on a cluster too.
    signal.signal(signal.SIGTERM, lambda *_: process.send_signal(signal.SIGINT))
    sections = (own.section for own in region.layout)
    names = {file_key(name): name for name in (*region.rings(), *region.gauges, *sections)}
    progress = Progress(names, partial(count_outdated, out / BUILD))
    try:
        output = _show(progress, process.stdout) if process.stdout else ""
    finally:
        status = process.wait()
    if extra:
        raise typer.Exit(status)
    if status:
        if isinstance(error := explain_failure(out, output), JobError):
            print(error, file=sys.stderr)
            raise typer.Exit(1)
        raise error
    if not _STEPS.search(output):
        print("Nothing to be done: the results are up to date.")
    print(summary(out))


def _default_config() -> Path:
    for path in (Path("config.yaml"), Path("config/config.yaml")):
        if path.is_file():
            return path
    raise InputError(
        "There is no config.yaml here. Name one, or start with: ringdike init DIR --example anqing"
    )


def _profile(name: str) -> list[str]:
    """A folder of the user's, ours, or else a name that Snakemake looks up itself."""
    from importlib.util import find_spec

    if Path(name).is_dir():
        return ["--profile", str(Path(name).resolve())]
    if name != "slurm":
        return ["--profile", name]
    if not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError("Snakemake's plugin for Slurm is missing. Install ringdike[slurm].")
    if not shutil.which("sbatch"):
        raise InputError("Slurm's sbatch is not found. Start the run on the cluster's login node.")
    # The plugin asks sacct about its jobs, and waits for ever where Slurm keeps no accounts.
    said = subprocess.run(["scontrol", "show", "config"], capture_output=True, text=True).stdout
    no_accounts = re.search(r"AccountingStorageType += (\(null\)|accounting_storage/none)", said)
    status = ["--slurm-status-command", "squeue"] if no_accounts else []
    return ["--profile", str(bundle_root() / "workflow/profiles/slurm"), *status]


def _show(progress: Progress, lines: Iterable[str]) -> str:
    """A bar on a terminal, and lines elsewhere. Returns all that Snakemake wrote."""
    from rich.console import Console
    from rich.progress import BarColumn, SpinnerColumn, TextColumn
    from rich.progress import Progress as Bar

    console, output, due = Console(stderr=True), [], 0.0
    columns = SpinnerColumn(), BarColumn(20), TextColumn("{task.description}", markup=False)
    with Bar(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Planning", total=None)
        for line in lines:
            output += [line] * (not news.heard(line))
            if (steps := _STEPS.match(line)) and not progress.current:
                bar.update(task, completed=int(steps[1]), total=int(steps[2]))
            if not (words := progress.hear(line)):
                continue
            bar.update(task, description=words)
            if tally := progress.current:
                bar.update(task, completed=tally.done, total=max(tally.total, tally.done) + 1e-9)
                if 0 < tally.done < tally.total and time.monotonic() < due:
                    continue
                due = time.monotonic() + _PAUSE
            if not console.is_terminal:
                print(words, file=sys.stderr, flush=True)
    return "".join(output)
