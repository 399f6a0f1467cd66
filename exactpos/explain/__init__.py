"""A finding as a derivation. Every sentence is here, in folders that mirror the mathematics."""
