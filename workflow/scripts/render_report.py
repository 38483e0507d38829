from ringdike.report.page import write_report
from ringdike.report.results import Results
from ringdike.runs.logs import job

with job(snakemake.log[0]):
    write_report(Results("."), snakemake.params.settings, snakemake.output.report)
