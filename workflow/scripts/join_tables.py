from pathlib import Path

from ringdike.results.joining import join_table
from ringdike.results.stored import FLOODS, REGION
from ringdike.results.tables import TABLES
from ringdike.runtime.logs import job
from ringdike.runtime.parts import Part, ring_keys
from ringdike.support.files import writing

with job(snakemake.log[0]):
    region = REGION.read(snakemake.input.assessment)
    floods = list(map(FLOODS.read, snakemake.input.floods))
    for path in map(Path, snakemake.output.tables):
        parts = [Part(key).table(path.stem) for key in ring_keys()]
        with writing(path) as file:
            join_table(TABLES[path.stem], parts, region, floods, file)
