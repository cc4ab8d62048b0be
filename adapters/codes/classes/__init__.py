"""Words grouped by their distances to all codewords."""
