"""The search for a vector that proves a positive system's verdict."""
