"""A synthetic region of 2,000 sections against one of 200, and what its reruns cost.

An argument names a folder in which to keep the runs.
"""

import resource
import sys
import tempfile
from pathlib import Path

import pandas as pd

sys.path.insert(0, str(Path(__file__).parents[1]))
from first_release import TODAY, first_release, gains
from manual.pages import head, row

SMALL, LARGE = 200, 2000
PARTS = {
    "The result tables as CSV": "tables",
    "Each ring's part of them, kept for the next run": ".ringdike/parts/tables",
    "The workbook": "tables.xlsx",
    "The rings' pages, PDFs and figures": "rings",
    "The curves, compressed": "work/fragility",
}
run = TODAY.run


def region(folder, sections):
    TODAY.ringdike("synthesize", folder / str(sections), "--sections", sections)
    return folder / str(sections)


def add_year(files):
    for file in files:
        record = pd.read_csv(file)
        with file.open("a") as text:
            text.write(f"{record.year.max() + 1},{record.level_m.quantile(0.8):.2f}\n")


def main(folder):
    small, large = region(folder, SMALL), region(folder, LARGE)
    run(region(folder, 2))  # compiles the kernels
    before = run(small, cold=True)
    cold = run(large, cold=True)
    largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    largest = max(largest, *(job[2] for jobs in cold.jobs.values() for job in jobs))
    size, files = TODAY.megabytes(large), len({p.stat().st_ino for p in large.glob("results/**/*")})
    parts = {name: TODAY.megabytes(large, part) for name, part in PARTS.items()}
    after = run(small, cold=True)
    gauges = sorted(large.glob("gauges/*"))
    add_year(gauges[20:21])
    year = run(large)
    sections = pd.read_csv(large / "sections.csv")
    sections.loc[LARGE // 2, "crest_m"] += 0.25
    sections.to_csv(large / "sections.csv", index=False)
    edit = run(large)
    (first := first_release(folder)).run(large)
    size_before = first.megabytes(large)
    add_year(gauges)
    years_before, years = first.run(large), run(large)

    pair = (before.wall + after.wall) / 2
    print(
        "## A region\n\n`ringdike synthesize` gives rings of 50 sections with four mechanisms and "
        "simple lines, and one gauge more than rings. Wall time of `ringdike run`, with compiled "
        "kernels, on two cores. The small run is the mean of one before and one after "
        f"the large ({before.wall:.0f} and {after.wall:.0f} s). Overhead is the share of the two "
        "cores' time that is not CPU time of a job's work: checking, planning, starting Python, "
        "importing, publishing and standing idle."
    )
    checks = [
        (f"{LARGE:,} sections", cold.wall, cold.wall / pair, "{:.1f} times the small run", 11),
        ("Its overhead", None, 1 - cold.total(1) / (2 * cold.wall), "{:.1%}", 0.2),
        ("Its largest process", None, largest, "{:.0f} MB", 1000),
        ("A new year at one gauge", year.wall, year.wall / cold.wall, "{:.1%}", 0.1),
        (f"A new year at all {len(gauges)}", years.wall, years.wall / cold.wall, "{:.1%}", 0.1),
        ("One edited section", edit.wall, edit.wall / cold.wall, "{:.1%}", 0.1),
    ]
    head("Run", "Seconds", "Result", "Target", "Met")
    row(f"{SMALL} sections", f"{pair:.0f}", "", "", "")
    met = [found <= most for _, _, found, _, most in checks]
    for (name, seconds, found, form, most), good in zip(checks, met, strict=True):
        target = f"at most {most:.0%}" if "%" in form else f"at most {most}"
        row(
            name,
            f"{seconds:.0f}" if seconds else "",
            form.format(found),
            target,
            "yes" * good or "no",
        )
    print(
        f"\nThe reruns are shares of the large run, which takes {cold.cpu:.0f} s of CPU and "
        f"leaves {files:,} files and folders. Its jobs, by their logs:"
    )
    head("Rule", "Jobs", "CPU in all (s)", "Longest (s)", "Most MB", f"Most MB at {SMALL}")
    for rule, jobs in sorted(cold.jobs.items(), key=lambda own: -sum(job[1] for job in own[1])):
        wall, cpu, mb = zip(*jobs, strict=True)
        less = max(job[2] for job in after.jobs[rule])
        figures = f"{sum(cpu):.1f}", f"{max(wall):.1f}", f"{max(mb):.0f}", f"{less:.0f}"
        row(f"`{rule}`", len(jobs), *figures)
    print("\nThe first release runs the large region too:")
    misses = gains(
        [
            ("A new year at all gauges", years_before.wall, years.wall, 4, "s"),
            ("Disk", size_before, size, 4, "MB"),
        ]
    )
    print("\nToday's disk is taken by:")
    head("Part", "MB")
    for name, own in parts.items():
        row(name, f"{own:.0f}")
    row("All else", f"{size - sum(parts.values()):.0f}")
    return misses or not all(met)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else scratch)))
