from ringdike.fragility.outcomes import section_curves
from ringdike.results.stored import CURVES
from ringdike.runtime.batch import compute_batch
from ringdike.runtime.logs import job

given = snakemake.params


def curves(section):
    return section_curves(section, given.mechanisms, given.seed)


with job(snakemake.log[0]) as notes:
    files = snakemake.input.batch, snakemake.output.receipt
    notes += compute_batch(*files, CURVES, dict(given.items()), curves)
