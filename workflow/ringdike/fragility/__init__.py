"""From a mechanism and a solver to a curve."""
