"""Scripts that prove a comparison of the two games, and trust nothing of this package."""
