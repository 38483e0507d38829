from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.stages.breach import breach_tables
from ringdike.storage import write_tables

with job(snakemake.log[0]):
    ring = Part(snakemake.wildcards.ring)
    settings = snakemake.params.settings | {"options": snakemake.params.options}
    tables = breach_tables(ring.assessment, ring.stored("sections"), ring.floods(), settings)
    write_tables(snakemake.output, {f"breach_{name}": own for name, own in tables.items()})
