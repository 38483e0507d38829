from pathlib import Path

from ringdike.report.figure_files import figure_files, write_figures
from ringdike.report.pdf import write_pdf
from ringdike.results.folder import Folder
from ringdike.runtime.logs import job
from ringdike.support.files import write_json

with job(snakemake.log[0]):
    page, made = Path(snakemake.input.report).read_text("utf-8"), snakemake.output
    write_figures(figure_files(page), Path(made.figures))
    write_json(made.notes, {"warnings": write_pdf(Folder("."), page, Path(made.pdf))})
