"""The derivation of a region, and of a verdict on a family."""
