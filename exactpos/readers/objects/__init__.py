"""Python objects: matrices of numpy, scipy, pandas and sympy, and state-space models."""
