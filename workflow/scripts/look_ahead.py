from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.stages.future import look_ahead
from ringdike.storage import write_tables

with job(snakemake.log[0]):
    ring, settings = Part(snakemake.wildcards.ring), snakemake.params.settings
    given = ring.assessment, ring.floods(), ring.stored("fragility")
    aged = ring.stored("ageing") if settings["ageing"] else ()
    write_tables(snakemake.output, look_ahead(*given, aged, settings))
