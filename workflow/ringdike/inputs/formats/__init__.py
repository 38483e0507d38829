"""A reader for each agency's or program's own format."""
