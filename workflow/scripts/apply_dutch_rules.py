from ringdike.results.store import write_tables
from ringdike.runtime.logs import job
from ringdike.runtime.ring_results import RingResults
from ringdike.studies.dutch_rules import apply_dutch_rules

with job(snakemake.log[0]):
    ring = RingResults(snakemake.wildcards.ring, snakemake.params.settings)
    write_tables(snakemake.output.tables, apply_dutch_rules(ring))
