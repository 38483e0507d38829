from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.stages.combine import combine
from ringdike.stages.curves_only import combine_curves
from ringdike.storage import read_text_table, write_tables

with job(snakemake.log[0]):
    ring = Part(snakemake.wildcards.ring)
    given = ring.assessment, read_text_table(ring.folder / "inputs.csv")
    curves, settings = ring.stored("fragility"), snakemake.params.settings
    if floods := ring.floods():
        write_tables(snakemake.output, combine(*given, floods, curves, settings))
    else:
        write_tables(snakemake.output, combine_curves(*given, curves, settings))
