"""Which column of a table holds what. A reader declares roles, and `bind_columns` fills them."""
