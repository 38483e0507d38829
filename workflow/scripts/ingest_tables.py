from ringdike.runs.logs import job
from ringdike.stages.ingest import ingest

with job(snakemake.log[0]):
    files = {name: path for name, path in snakemake.output.items() if name != "plan"}
    ingest(snakemake.params.settings, **files, batch_size=snakemake.params.batch_size)
