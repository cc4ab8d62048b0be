"""The words of a heading or a label, however it is cased and joined."""

import re

_POSSESSIVE = re.compile(r"['’]s\b")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W\d_]+|\d+")


def words_of(text: str) -> list[str]:
    """In lower case: "Defender's maxPayoff_2" has the words defender, max, payoff and 2."""
    spaced = _CAMEL_HUMP.sub(" ", _POSSESSIVE.sub("", text))
    return _WORD.findall(spaced.lower())


def bare(heading: str) -> str:
    """Without its case and what joins its words: "From_node" and "from node" are the same."""
    return re.sub(r"[\s_.-]", "", heading.lower())
