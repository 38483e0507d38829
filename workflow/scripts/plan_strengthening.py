from ringdike.results.store import write_tables
from ringdike.runtime.logs import job
from ringdike.runtime.ring_results import RingResults
from ringdike.stages.planning import plan_strengthening

with job(snakemake.log[0]):
    ring = RingResults(snakemake.wildcards.ring, snakemake.params.settings)
    write_tables(snakemake.output.tables, plan_strengthening(ring))
