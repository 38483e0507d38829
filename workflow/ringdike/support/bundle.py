"""Where the workflow, the configuration and the examples are, installed or in a checkout."""

from pathlib import Path


def bundle_root() -> Path:
    """The folder that holds workflow/, config/ and resources/."""
    package = Path(__file__).resolve().parents[1]
    installed = package.parent / "ringdike_bundle"
    return installed if (installed / "workflow").is_dir() else package.parents[1]
