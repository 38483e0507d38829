"""Anqing's plan against a fresh assessment, and the search against VRTOOL's.

An argument names the results of the example `anqing-plan`, if they exist already.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.commands import assessed
from manual.pages import head, row
from oracles.vrtool_measures import priced_measures

from ringdike.decisions.series import best_plan, cost_plus_risk
from ringdike.support.bundle import bundle_root


def as_built(results, plan, folder):
    shutil.copytree(results / "inputs", folder)
    shutil.copy(results / "tables/plan_works.csv", folder / "built.csv")
    config = yaml.safe_load((folder / "config.yaml").read_text("utf-8"))
    config["inputs"] |= {"works": "built.csv", "plan": plan}
    del config["strengthening"], config["future"]
    (folder / "config.yaml").write_text(yaml.safe_dump(config), "utf-8")
    return assessed(folder / "config.yaml", folder / "results")


def anqing(results, scratch):
    plans = pd.read_csv(results / "tables/plans.csv", index_col="plan")
    head("Anqing plan", "Sections", "Cost (million CNY)", "β", "Cost plus risk", "Proved best")
    for name, own in plans.dropna(subset="beta").iterrows():
        cost, total = (f"{money / 1e6:,.0f}" for money in (own.cost, own.cost_plus_risk))
        proved = "yes" * (own.proved_best == 1)
        row(name, f"{own.sections:.0f}", cost, f"{own.beta:.3f}", total, proved)
    print()
    for name, own in plans[plans.beta.isna()].iterrows():
        print(f"There is no plan `{name}`, since {own.note}.", end=" ")
    largest = plans.cost.idxmax()
    fresh = pd.read_csv(as_built(results, largest, scratch / "built") / "tables/ring.csv").beta[0]
    print(f"Assessed afresh with the plan `{largest}` built, the ring has a β of {fresh:.3f}.")
    return abs(fresh - plans.beta[largest]) > 0.05


def vrtool(reference):
    ring, names = priced_measures(reference / "dutch/38-1_two_sections_with_results.db")
    theirs = np.array([own.index((m, 0)) for own, m in zip(names, (40, 374), strict=True)])
    plans = {"VRTOOL's, in our sums": theirs, "Ours": best_plan(ring, cost_plus_risk(1.0))[0]}
    print("\nWith VRTOOL's 440 priced measures and its accounting, which gave 8,793,000 euros:")
    head("Plan", "Cost", "Risk", "Sum")
    for name, plan in plans.items():
        parts = ring.cost_of(plan), ring.harm_of(plan)
        row(name, *(f"{money:,.0f}" for money in (*parts, sum(parts))))


if __name__ == "__main__":
    print(
        "## Decisions\n\nThe tests hold the search to exhaustive search on 25 seeded rings and to "
        "Van Dantzig's optimum, and the updating to rejection sampling, within 0.1 in β. Anqing's "
        "prices, damage and standard are assumed."
    )
    with tempfile.TemporaryDirectory() as name:
        scratch, config = Path(name), bundle_root() / "config/plan.yaml"
        results = Path(sys.argv[1]) if sys.argv[1:] else assessed(config, scratch / "plan")
        missed = anqing(results, scratch)
    if folder := os.environ.get("RINGDIKE_REFERENCE_DATA"):
        vrtool(Path(folder))
    sys.exit(int(missed))
