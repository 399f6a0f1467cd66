"""Real numbers: enclosures, signs, rounding and intervals."""
