from ringdike.config.keys import Ageing
from ringdike.results.stored import AGED
from ringdike.runtime.batch import compute_batch
from ringdike.runtime.logs import job
from ringdike.studies.ageing import age_section

given = snakemake.params


def aged(section):
    return age_section(section, given.mechanisms, Ageing(**given.ageing), given.seed)


with job(snakemake.log[0]) as notes:
    files = snakemake.input.batch, snakemake.output.receipt
    notes += compute_batch(*files, AGED, dict(given.items()), aged)
