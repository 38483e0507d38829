from dataclasses import replace
from pathlib import Path

from ringdike.report.figure_files import figure_files, write_figures
from ringdike.report.page import write_report
from ringdike.report.pdf import write_pdf
from ringdike.runtime.logs import job
from ringdike.runtime.ring_results import RingResults

with job(snakemake.log[0]):
    results, made = (
        RingResults(snakemake.wildcards.ring, snakemake.params.settings),
        snakemake.output,
    )
    region, results.region = (
        results.region.name,
        replace(results.region, name=results.part.plan.name),
    )
    page = write_report(results, made.page, region)
    write_figures(figure_files(page), Path(made.figures))
    write_pdf(results, page, Path(made.pdf))
