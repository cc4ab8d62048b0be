"""Matrix games and detection games in files."""
