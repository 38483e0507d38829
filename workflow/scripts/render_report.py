from ringdike.report.page import write_report
from ringdike.results.folder import Folder
from ringdike.runtime.logs import job

with job(snakemake.log[0]):
    write_report(Folder("."), snakemake.output.report)
