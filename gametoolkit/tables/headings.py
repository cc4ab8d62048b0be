"""The words of a heading or a label, however it is cased and joined."""

import re

_POSSESSIVE = re.compile(r"['’]s\b")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W\d_]+|\d+")


def words_of(text: str) -> list[str]:
    """Return the words in lower case: defender, max, payoff, 2 for "Defender's maxPayoff_2"."""
    spaced = _CAMEL_HUMP.sub(" ", _POSSESSIVE.sub("", text))
    return _WORD.findall(spaced.lower())


def bare(heading: str) -> str:
    """Return a heading without its case and joints, so that "From_node" equals "from node"."""
    return re.sub(r"[\s_.-]", "", heading.lower())
