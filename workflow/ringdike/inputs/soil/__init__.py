"""The tables of soils, laboratory tests and strata."""
