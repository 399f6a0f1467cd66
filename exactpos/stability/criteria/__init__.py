"""The papers' tests of a positive system, a module for each."""
