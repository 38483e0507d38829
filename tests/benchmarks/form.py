"""CPU time of batched FORM against OpenTURNS on the piping limit state (Sellmeijer 2011).

Run: python tests/benchmarks/form.py
"""

import sys
import time
from pathlib import Path

import numpy as np
import openturns as ot

sys.path.insert(0, str(Path(__file__).parents[1]))
from oracles.openturns_check import event, lognormal, normal

from ringdike.ground.underseepage import critical_head_sellmeijer_2011
from ringdike.reliability.methods import solve
from ringdike.reliability.problem import Problem, RandomModel

VARIABLES = {
    "factor": lognormal(1, 0.12),
    "length": lognormal(70, 7),
    "thickness": lognormal(20, 4),
    "conductivity": lognormal(3e-4, 1.5e-4),
    "d70": lognormal(2e-4, 2.4e-5),
    "exit_level": normal(0, 0.1),
}
MODEL = RandomModel({name: pair[0] for name, pair in VARIABLES.items()})
JOINT = ot.JointDistribution([pair[1] for pair in VARIABLES.values()])
LOWEST, HIGHEST = 1.0, 3.0


def margin(level, factor, length, thickness, conductivity, d70, exit_level):
    head = critical_head_sellmeijer_2011(length, thickness, conductivity, d70, 26.0)
    return factor * head - (level - exit_level)


def ours(levels):
    problem = Problem(MODEL, lambda x, member: margin(levels[member], **x), len(levels))
    return [result.beta for result in solve(problem, "form")]


def theirs(levels):
    """The same vectorised function, with a difference step in proportion to each variable."""
    betas, steps = [], JOINT.getStandardDeviation() * 1e-6
    for level in levels:
        function = ot.PythonFunction(
            6, 1, func_sample=lambda x, level=level: margin(level, *np.array(x).T)[:, None]
        )
        function.setGradient(
            ot.NonCenteredFiniteDifferenceGradient(steps, function.getEvaluation())
        )
        solver = ot.AbdoRackwitz()
        solver.setStartingPoint(JOINT.getMean())
        analysis = ot.FORM(solver, event(function, JOINT))
        analysis.run()
        betas.append(analysis.getResult().getGeneralisedReliabilityIndex())
    return betas


def microseconds(solver, count, repeats):
    """The best of several runs, per problem."""
    levels, times = np.linspace(LOWEST, HIGHEST, count), []
    for _ in range(repeats):
        start = time.process_time()
        solver(levels)
        times.append(time.process_time() - start)
    return 1e6 * min(times) / count


if __name__ == "__main__":
    levels = np.linspace(LOWEST, HIGHEST, 50)
    gap = np.abs(np.subtract(ours(levels), theirs(levels))).max()
    reference = microseconds(theirs, 50, 5)
    print(
        f"## FORM\n\nSellmeijer's limit state with six variables. OpenTURNS {ot.__version__} takes "
        f"{reference:.0f} µs of CPU a problem, and β differs by {gap:.0e}. "
        "The target is 50 times.\n"
    )
    print("| Levels in the batch | µs a problem | Times OpenTURNS |\n|---|---|---|")
    for count in (1, 10, 30, 100, 1000):
        cost = microseconds(ours, count, 20)
        print(f"| {count} | {cost:.0f} | {reference / cost:.0f} |")
