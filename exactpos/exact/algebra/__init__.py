"""Polynomials and rational functions: their roots, their signs, and the sets that they cut out."""
