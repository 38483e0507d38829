from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.stages.planning import plan
from ringdike.storage import write_tables

with job(snakemake.log[0]):
    ring = Part(snakemake.wildcards.ring)
    given = ring.assessment, ring.floods(), ring.stored("fragility"), ring.stored("strengthened")
    write_tables(snakemake.output, plan(*given, snakemake.params.settings))
