from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.stages.dutch_rules import apply_rules
from ringdike.storage import read_text_table, write_table

with job(snakemake.log[0]):
    ring = Part(snakemake.wildcards.ring)
    given = ring.assessment, ring.stored("sections"), ring.floods()
    full = read_text_table(ring.tables / "mechanisms.csv")
    write_table(snakemake.output[0], apply_rules(*given, full, snakemake.params.settings))
