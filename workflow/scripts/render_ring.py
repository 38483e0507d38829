from pathlib import Path

from ringdike.report.figure_files import figure_files, write_figures
from ringdike.report.page import write_report
from ringdike.report.pdf import write_pdf
from ringdike.runs.logs import job
from ringdike.runs.parts import Part
from ringdike.runs.ring_results import RingResults

with job(snakemake.log[0]):
    settings, made = snakemake.params.settings, snakemake.output
    results = RingResults(Part(snakemake.wildcards.ring), settings)
    page = write_report(results, settings, made.page, region=results.region)
    write_figures(figure_files(page), Path(made.figures))
    write_pdf(results, page, Path(made.pdf))
