"""Where codes come from: constructions, standards, specs and files."""
