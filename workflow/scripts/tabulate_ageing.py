from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.stages.ageing import ageing_table
from ringdike.storage import read_text_table, write_table

with job(snakemake.log[0]):
    ring = Part(snakemake.wildcards.ring)
    tables = (read_text_table(ring.tables / name) for name in ("sections.csv", "loads.csv"))
    write_table(snakemake.output[0], ageing_table(ring.stored("ageing"), *tables))
