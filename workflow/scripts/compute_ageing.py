from ringdike.runs.batch import compute_batch
from ringdike.runs.logs import job
from ringdike.stages.ageing import age_section

given = snakemake.params


def aged(section):
    mechanisms, seed = given.curves["mechanisms"], given.curves["seed"]
    return {"curves": age_section(section, mechanisms, given.ageing, seed)}


with job(snakemake.log[0]) as notes:
    files = snakemake.input.batch, snakemake.output.receipt
    notes += compute_batch(*files, "ageing", dict(given.items()), aged)
