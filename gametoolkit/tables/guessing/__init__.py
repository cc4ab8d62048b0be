"""What the cells of a table mean. Every guess is made here, by one law.

1. A line that has the shape of data is data, whatever its label says.
2. Leaving it out takes two witnesses: a label that names a margin, and arithmetic that fits.
3. Refuse only what a clean table hardly ever shows, and name the flag that settles it.
4. Otherwise read it as written. A doubt adds a note, and changes nothing.
"""
