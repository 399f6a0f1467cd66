"""The steps of each test."""
