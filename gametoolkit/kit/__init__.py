"""All that an adapter may use beyond the games."""
