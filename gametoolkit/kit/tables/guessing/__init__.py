"""What the cells of a table mean. Every guess is made here, and announced.

A table with one sensible meaning is read, with a note. One with two is refused, with the flag
that settles it.
"""
