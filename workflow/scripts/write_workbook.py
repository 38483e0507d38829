from ringdike.report.workbook import write_workbook
from ringdike.runtime.logs import job

with job(snakemake.log[0]):
    write_workbook(snakemake.input.tables, snakemake.output.workbook)
