from ringdike.config.keys import Config
from ringdike.inputs.assessment import read_model
from ringdike.runtime.ingest import write_model
from ringdike.runtime.logs import job

with job(snakemake.log[0]):
    write_model(read_model(Config(**snakemake.params.settings)), snakemake.params.batch_size)
