"""What `ringdike run` and a plain `snakemake` both do before the first job."""

import re
import shutil
from pathlib import Path

from ringdike.config.copies import input_files
from ringdike.config.file import load_config
from ringdike.errors import InputError
from ringdike.runtime.claim import claim
from ringdike.runtime.folder import refuse_overlap
from ringdike.support.files import BUILD


def take_folder(config: Path, results: Path) -> None:
    files = input_files(load_config(config))
    refuse_overlap([config, *files], results)
    for path in (results, *files):
        if re.search("{.*}", str(path)):
            raise InputError(f"Snakemake misreads the path {path}. Rename it without braces.")
    if claim(results):  # no other run lives, so a lock of Snakemake's is a stale one
        shutil.rmtree(results / BUILD / ".snakemake/locks", ignore_errors=True)
