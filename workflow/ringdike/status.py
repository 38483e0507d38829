"""What became of a mechanism at a section."""

ASSESSED, NOT_ASSESSED, NOT_APPLICABLE = "assessed", "not assessed", "not applicable"

OTHER_KIND = "other kind"
"""The status of a mechanism that is not for this kind of section, and has no row in the tables."""
