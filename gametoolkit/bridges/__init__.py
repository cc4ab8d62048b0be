"""Games in the forms of other tools: nashpy, pygambit and Gambit's files."""
