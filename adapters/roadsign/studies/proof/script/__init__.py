"""The parts of a proof script. `writing` copies the text of those that a proof needs into it.

So they import only the standard library and each other, and are written in ASCII. A part's
docstring becomes its heading in the script. What follows "Taken on trust:" goes to the top.
"""
