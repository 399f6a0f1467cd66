"""Stabilising feedback."""
