"""`ringdike compare`: what changed between two assessments, and what that did to the ring."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ringdike.errors import InputError, Problem

_SHOWN = 10


def compare(
    old: Annotated[Path, typer.Argument(help="The earlier results folder.")],
    new: Annotated[Path, typer.Argument(help="The later one.")],
    out: Annotated[Path, typer.Option(help="The page to write.")] = Path("comparison.html"),
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """Compare two results folders."""
    from ringdike.report.page import GENERATOR, render_comparison
    from ringdike.results.folder import Folder
    from ringdike.stages import comparison
    from ringdike.support.files import replacing

    folders = Folder.opened(old), Folder.opened(new)
    if any(out.resolve().is_relative_to(folder.resolve()) for folder in (old, new)):
        raise InputError(
            Problem(str(out), "it would change a results folder", "Give another --out.")
        )
    if out.exists() and not (out.is_file() and GENERATOR.encode() in out.read_bytes()[:2000]):
        raise InputError(
            Problem(str(out), "it exists, and is no comparison", "Give another --out.")
        )
    found = comparison.compare(*folders, lambda text: print(text, file=sys.stderr))
    page = render_comparison(found, folders[1].units)
    try:
        with replacing(out) as scratch:
            scratch.write_text(page, encoding="utf-8", newline="\n")
    except OSError as error:
        raise InputError(Problem(str(out), f"cannot be written: {error.strerror}")) from None
    print(json.dumps(found) if as_json else "\n".join([*_lines(found), f"Page: {out}"]))


def _lines(found: dict[str, Any]) -> list[str]:
    lines = []
    for ring in found["rings"]:
        if not ring["parts"]:
            lines.append(f"{ring['ring']}: without a gauge there is no beta to compare")
            continue
        betas = f"{ring['old_beta']:.3f} -> {ring['new_beta']:.3f}"
        lines.append(f"{ring['ring']}: beta {betas} ({ring['change']:+.3f})")
        lines += [f"  {name:<17}{part:+.3f}" for name, part in ring["parts"].items()]
        if ring["old_not_assessed"] or ring["new_not_assessed"]:
            lines.append("  INCOMPLETE: not every mechanism was assessed in both.")
    lines += [f"{name} is in only one of the two." for name in found["rings_in_one_only"]]
    regraded = [row for row in found["sections"] if row["old_grade"] != row["new_grade"]]
    lines.append(
        f"Changed inputs and settings: {len(found['changes'])}. Changed grades: {len(regraded)}."
    )
    return lines + [
        f"  {row['new'] or row['old']:<12} {row['old_grade'] or '-'} -> "
        + f"{row['new_grade'] or '-'}  {row['relation']}".rstrip()
        for row in regraded[:_SHOWN]
    ]
