"""The tables that describe the dike, joined into sections."""
