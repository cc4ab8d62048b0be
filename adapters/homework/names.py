"""Students' names: when two are the same, and how one goes into a file's name."""

import re
import unicodedata

_LONGEST_STEM = 40  # characters, so that even four bytes each fit any file system


def plain(name: str) -> str:
    """Without what two spellings of one name may differ in: case, commas and spaces."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace(",", " ").split())


def file_stem(name: str) -> str:
    """The name's words, joined by hyphens. Accents go if only ASCII is left then."""
    decomposed = unicodedata.normalize("NFKD", name)
    unaccented = "".join(sign for sign in decomposed if not unicodedata.combining(sign))
    if all(sign.isascii() for sign in unaccented if sign.isalnum()):
        name = unaccented.encode("ascii", "ignore").decode()
    signs = [
        sign if _is_part_of_a_word(sign) else "-" for sign in unicodedata.normalize("NFC", name)
    ]
    return re.sub("-+", "-", "".join(signs))[:_LONGEST_STEM]


def _is_part_of_a_word(sign: str) -> bool:
    """Many scripts write their vowels as marks, which a pattern's \\w leaves out."""
    return sign == "_" or unicodedata.category(sign)[0] in "LMN"
