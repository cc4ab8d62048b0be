"""Questions about the relaxation, answered by solving many games."""
