"""The derivation of a verdict."""
