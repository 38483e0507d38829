from ringdike.results.store import write_tables
from ringdike.runtime.logs import job
from ringdike.runtime.ring_results import RingResults
from ringdike.stages.combine import combine_ring

with job(snakemake.log[0]):
    ring = RingResults(snakemake.wildcards.ring, snakemake.params.settings)
    write_tables(snakemake.output.tables, combine_ring(ring))
