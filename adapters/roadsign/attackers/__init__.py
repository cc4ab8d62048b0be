"""The relaxed, exact and certified attackers: each a source of rows for the detection game."""
