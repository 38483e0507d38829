from ringdike.runs.logs import job
from ringdike.stages.floods import fit_gauge
from ringdike.storage import write_json

with job(snakemake.log[0]):
    write_json(snakemake.output.flood, fit_gauge(snakemake.params.name, snakemake.params.gauge))
