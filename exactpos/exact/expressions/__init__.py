"""Expression trees: parsing, printing, comparing, and the way to and from sympy."""
