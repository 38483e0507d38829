from ringdike.runtime.logs import job
from ringdike.runtime.ring_results import RingResults
from ringdike.stages.combine import write_ring

with job(snakemake.log[0]):
    ring = RingResults(snakemake.wildcards.ring, snakemake.params.settings)
    write_ring(ring, snakemake.output.tables)
