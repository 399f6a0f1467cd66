"""Verdicts on systems that are not positive."""
