"""Putting a rule to work."""
