from ringdike.ring.outcomes import assess_section
from ringdike.runs.batch import compute_batch
from ringdike.runs.logs import job

given = snakemake.params


def curves(section):
    outcomes = assess_section(section, given.curves["mechanisms"], given.curves["seed"])
    return {"mechanisms": {name: outcome.to_dict() for name, outcome in outcomes.items()}}


with job(snakemake.log[0]) as notes:
    files = snakemake.input.batch, snakemake.output.receipt
    notes += compute_batch(*files, "fragility", dict(given.items()), curves)
