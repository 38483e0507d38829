from pathlib import Path

from ringdike.report.manifest import write_manifest
from ringdike.runs.folder import built_files, remove_outdated
from ringdike.runs.logs import job
from ringdike.runs.parts import remove_outdated_parts, section_files

with job(snakemake.log[0]):
    given = snakemake.input
    paths = [*given.files, *given.rings, *section_files(snakemake.params.stages)]
    files = built_files(Path(), paths)
    remove_outdated(Path(), files)
    remove_outdated_parts(Path("../logs"))
    write_manifest(Path(), files, snakemake.params.seed)
