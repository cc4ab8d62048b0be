"""Students' names: when two are the same, and how one goes into a file's name."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import get_close_matches

_LONGEST_STEM = 40  # characters, so that even four bytes each fit any file system
# Comparing every name with every other is slow, so a few rare runs of letters pick the candidates.
_RAREST_TRIPLES = 8
_CANDIDATES = 5


def plain(name: str) -> str:
    """Return a name without what two spellings of it may differ in: case, commas and spaces."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace(",", " ").split())


class NameIndex:
    """The names of a class, to look up as other tables spell them."""

    def __init__(self, names: Sequence[str]) -> None:
        self._by_spelling = {plain(name): name for name in names}
        self._by_words: dict[tuple[str, ...], list[str]] = defaultdict(list)
        self._by_triple: dict[str, list[str]] = defaultdict(list)
        for spelling, name in self._by_spelling.items():
            self._by_words[_words(name)].append(name)
            for triple in _triples(spelling):
                self._by_triple[triple].append(spelling)

    def has(self, given: str) -> bool:
        return plain(given) in self._by_spelling

    def matches(self, given_names: Sequence[str]) -> dict[str, str]:
        """Return our name for each given one that we have.

        Tables differ in whether the last name comes first, so the words may stand in another
        order. That counts only if one name fits, and the table does not have it as well.
        """
        found = {given: self._by_spelling[plain(given)] for given in given_names if self.has(given)}
        taken = set(found.values())
        for given in given_names:
            fitting = self._by_words.get(_words(given), [])
            if given not in found and len(fitting) == 1 and fitting[0] not in taken:
                found[given] = fitting[0]
        return found

    def nearest(self, given: str) -> str | None:
        """Return the name of which `given` may be a misspelling, if there is one."""
        spelling = plain(given)
        holders = [
            self._by_triple[triple] for triple in _triples(spelling) if triple in self._by_triple
        ]
        shared = Counter[str]()
        for spellings in sorted(holders, key=len)[:_RAREST_TRIPLES]:
            shared.update(spellings)
        candidates = [candidate for candidate, _ in shared.most_common(_CANDIDATES)]
        close = get_close_matches(spelling, candidates, n=1)
        return self._by_spelling[close[0]] if close else None


def _triples(spelling: str) -> list[str]:
    padded = f"  {spelling} "
    return sorted({padded[start : start + 3] for start in range(len(padded) - 2)})


def _words(name: str) -> tuple[str, ...]:
    return tuple(sorted(plain(name).split()))


def file_stem(name: str) -> str:
    """Return the name's words, joined by hyphens. Accents go if only ASCII is left then."""
    decomposed = unicodedata.normalize("NFKD", name)
    unaccented = "".join(sign for sign in decomposed if not unicodedata.combining(sign))
    if all(sign.isascii() for sign in unaccented if sign.isalnum()):
        name = unaccented.encode("ascii", "ignore").decode()
    signs = [
        sign if _is_part_of_a_word(sign) else "-" for sign in unicodedata.normalize("NFC", name)
    ]
    return re.sub("-+", "-", "".join(signs))[:_LONGEST_STEM]


def _is_part_of_a_word(sign: str) -> bool:
    """Say whether a sign is a letter, a digit or a mark, as many scripts' vowels are."""
    return sign == "_" or unicodedata.category(sign)[0] in "LMN"
