from pathlib import Path

from ringdike.config.copies import record_inputs
from ringdike.config.file import load_config
from ringdike.runtime.logs import job
from ringdike.support.files import write_json

with job(snakemake.log[0]):
    record_inputs(load_config(snakemake.params.assessment), Path(snakemake.output.folder))
    write_json(snakemake.output.software, snakemake.params.software)
