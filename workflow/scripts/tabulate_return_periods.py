from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.stages.return_periods import return_period_table
from ringdike.storage import write_table

with job(snakemake.log[0]):
    ring = Part(snakemake.wildcards.ring)
    given = ring.assessment, ring.stored("sections"), ring.floods(), ring.stored("fragility")
    write_table(snakemake.output[0], return_period_table(*given, snakemake.params.periods))
