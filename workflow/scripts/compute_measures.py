from ringdike.results.stored import CURVES, MEASURES, TRIED
from ringdike.runtime.batch import compute_batch
from ringdike.runtime.logs import job
from ringdike.stages.planning import try_measures

given, measures = snakemake.params, MEASURES.read(snakemake.input.measures)


def tried(section):
    now = CURVES.read(CURVES.path(section.name))
    return try_measures(section, now, measures, given.mechanisms, given.seed, given.negligible)


with job(snakemake.log[0]) as notes:
    files = snakemake.input.batch, snakemake.output.receipt
    settings = dict(given.items(), measures=MEASURES.plain(measures))
    notes += compute_batch(*files, TRIED, settings, tried)
