"""Drawings of the single cases that the solvers' commands take."""
