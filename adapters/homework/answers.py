"""From what a student typed to a list of chances, each with how far it may be rounded."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

from gametoolkit import InputError, kit

from .problems import Problem

_FEWEST_DECIMALS = 2  # what the sheets ask for, so 0.6 means 0.60
_MOST_DECIMALS = 9  # further digits are a calculator's, and may be cut off or noise
_LONGEST_ANSWER = 300
_LABEL = re.compile(r"\b([^\W\d]\w*(?: ?\(\w+\))?) ?[=:] ?")  # "A=", "quiet: " or "P(wait) = "
_AROUND = "()[]{},; "


class UnreadableError(Exception):
    """The answer is no list of chances, so a person must look at it."""


@dataclass(frozen=True)
class Chance:
    """A typed chance. `rounding` is half a unit of its last decimal, or 0 for a fraction."""

    value: Fraction
    rounding: Fraction = Fraction(0)

    def could_be(self, exact: Fraction) -> bool:
        """Say whether `exact` rounds to this chance. A half may be rounded either way."""
        return abs(self.value - exact) <= self.rounding


def read_answer(answer: str, problem: Problem) -> list[Chance]:
    """Return the chances in an answer, in the order of the problem's `choices`."""
    if len(answer) > _LONGEST_ANSWER:
        raise UnreadableError("it is too long")
    text = _tidied(answer)
    before, *labelled = _LABEL.split(text)
    labels, values = labelled[::2], labelled[1::2]
    if len(labels) > 1 and not before:
        chances = [_chance(value.strip(_AROUND)) for value in values]
        chances = _in_order(labels, chances, problem)
    else:  # a single label, as in "p = (1/3, 2/3)", names the whole list
        chances = [_chance(part) for part in _parts(" ".join([before, *values]), problem.size)]
    if len(chances) != problem.size:
        raise UnreadableError(f"{problem.size} chances are needed, and it has {len(chances)}")
    return chances


def _tidied(answer: str) -> str:
    text = unicodedata.normalize("NFKC", answer).replace("\N{FRACTION SLASH}", "/")
    text = " ".join(re.sub(r"(?i)\band\b|&", " ", text).split())
    text = re.sub(r" (?=[/%])|(?<=/) ", "", text)
    return text.removesuffix(".").strip(_AROUND)


def _parts(text: str, size: int) -> list[str]:
    """Cut a list into its chances. Commas are decimal marks if only that gives `size` of them."""
    text = text.strip(_AROUND)
    parts = re.split(r"[,; ]+", text)
    with_decimal_commas = re.split(r",? |; ?", text)
    if len(parts) != size and len(with_decimal_commas) == size:
        return with_decimal_commas
    return parts


def _chance(text: str) -> Chance:
    digits = text.removesuffix("%").replace(",", ".")
    whole = 100 if text.endswith("%") else 1
    try:
        value = kit.rational("a chance", digits, 0, whole) / whole
    except InputError:
        raise UnreadableError(f"{text[:20]!r} is no chance from 0 to 1") from None
    if "/" in digits:
        return Chance(value)
    decimals = _FEWEST_DECIMALS
    while decimals < _MOST_DECIMALS and (value * 10**decimals).denominator > 1:
        decimals += 1
    return Chance(value, Fraction(1, 2 * 10**decimals))


def _in_order(labels: list[str], chances: list[Chance], problem: Problem) -> list[Chance]:
    """Sort the chances by their labels. A student's own, like p and q, must be in order."""
    places = [_place(label, problem) for label in labels]
    if None in places:
        if labels != sorted(set(labels), key=str.lower):
            raise UnreadableError("its labels do not say which chance is which")
        return chances
    if len(set(places)) < len(places):
        raise UnreadableError("a label stands twice")
    total = sum((chance.value for chance in chances), Fraction(0))
    rounding = sum((chance.rounding for chance in chances), Fraction(0))
    if len(places) < problem.size and abs(total - 1) > rounding:
        return chances  # what is left out cannot be taken for 0
    by_place = dict(zip(places, chances, strict=True))
    return [by_place.get(place, Chance(Fraction(0))) for place in range(problem.size)]


def _place(label: str, problem: Problem) -> int | None:
    """Return the choice that a label names, by its name, its initial, or a letter from A on."""
    words = re.findall(r"[^\W_]+", label.lower())
    if not words:
        return None
    name = words[-1]  # as in "P(wait)"
    for place, (choice, letter) in enumerate(zip(problem.choices, "abcd", strict=False)):
        if name in (choice.lower(), choice[0].lower(), letter):
            return place
    return None
