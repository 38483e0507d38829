"""Slope calculations saved by D-Stability."""
