"""A finding as the keys of its JSON, and those as text or as sympy objects."""
