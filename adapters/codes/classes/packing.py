"""The layouts of the arrays that the agreement search shares with its compiled loops."""

# A candidate codeword is one integer. Its check symbols lie below this bit. Above it is its slack:
# in how many more places it may differ from the word, and still agree in more than k.
SLACK_SHIFT = 56

# The columns of a slot in the hash table of classes. A slot with no words is free.
KEY, WORDS, FIRST_WORD = range(3)
SLOT_WIDTH = 3


def symbol_bits(order: int) -> int:
    """Return the number of bits that one symbol takes in a candidate."""
    return (order - 1).bit_length()
