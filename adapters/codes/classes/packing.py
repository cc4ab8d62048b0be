"""How the agreement search and its compiled loops pack a candidate codeword into one integer."""

SLACK_SHIFT = 56  # the check symbols lie below this bit, the spare mismatches above it


def symbol_bits(order: int) -> int:
    return (order - 1).bit_length()
