"""Markdown tables for the verification and benchmark pages."""


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def head(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def compare(problem, source, theirs, ours):
    """Print a row, and return the relative difference."""
    row(problem, source, f"{theirs:.4g}", f"{ours:.4g}", f"{ours / theirs - 1:+.2%}")
    return abs(ours / theirs - 1)
