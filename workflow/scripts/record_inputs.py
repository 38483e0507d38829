from pathlib import Path

from ringdike.inputs.config_file import load_config
from ringdike.runs.logs import job
from ringdike.stages.record import record_inputs
from ringdike.storage import write_json

with job(snakemake.log[0]):
    record_inputs(load_config(snakemake.params.assessment), Path(snakemake.output.folder))
    write_json(snakemake.output.software, snakemake.params.software)
