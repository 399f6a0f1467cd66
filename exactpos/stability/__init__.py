"""Positivity and stability of a system without parameters."""
