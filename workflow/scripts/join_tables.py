from ringdike.runs.joining import join_tables
from ringdike.runs.logs import job

with job(snakemake.log[0]):
    join_tables(snakemake.output, snakemake.input.floods)
