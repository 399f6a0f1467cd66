"""Matrices: blocks, products, determinants and linear systems."""
