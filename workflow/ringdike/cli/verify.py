"""`ringdike verify`: are these results as the run left them, and do they follow from the inputs?"""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer


def verify(
    results: Annotated[Path, typer.Argument(help="A results folder.")],
    recompute: Annotated[
        bool, typer.Option("--recompute", help="Also compute again from its own inputs.")
    ] = False,
    sample: Annotated[
        int | None, typer.Option(min=1, help="Compute only so many sections' curves again.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """Check a results folder against its manifest. Exits with 1 if anything differs."""
    from ringdike.results.manifest import differences, read_manifest

    found, manifest = differences(results), read_manifest(results)
    checked = f"{len(manifest['sha256'])} files are as the run left them"
    if recompute or sample:
        from ringdike.results.folder import Folder
        from ringdike.stages.recompute import recompute_all, recompute_sample
        from ringdike.support.digest import software

        if manifest.get("software") != software():
            _say("Other versions of the software made these results, so figures may differ.")
        opened = Folder(results)
        found["differs"] = list(
            recompute_sample(opened, sample, _say) if sample else recompute_all(opened)
        )
        checked += f", and {'the sampled curves' if sample else 'all tables'} come out the same"
    lines = [f"{kind}: {name}" for kind, names in found.items() for name in names]
    report = json.dumps({"verified": not lines, **found})
    print(report if as_json else "\n".join(lines) or f"Verified: {checked}.")
    raise typer.Exit(int(bool(lines)))


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
