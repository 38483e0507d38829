from ringdike.report.workbook import write_workbook
from ringdike.runs.logs import job

with job(snakemake.log[0]):
    write_workbook(snakemake.input, snakemake.output.workbook)
