"""What every other part leans on: checks of arguments, progress, notes and child processes."""
