"""Reading and writing games, tables and rules."""
