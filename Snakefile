"""Assess config/config.yaml into results/. Others: --config assessment=FILE out=FOLDER."""


include: "workflow/Snakefile"


rule assess:
    """An included file's default target does not count."""
    input:
        manifest=rules.all.input.manifest,
    default_target: True
