"""Marks by what an answer guarantees, so that every optimal answer is right."""

import re
from fractions import Fraction

from gametoolkit import InputError
from gametoolkit.kit import rational

from .problems import Mix, Problem

_COARSEST = Fraction(1, 200)  # two decimals


def mark(problem: Problem, answer: str) -> tuple[bool, str]:
    """Whether the answer earns the mark, and if not, why."""
    try:
        mix, rounding = _parsed(answer, problem.size)
    except InputError as error:
        return False, str(error)
    if problem.adds_up:
        if abs(sum(mix, Fraction(0)) - 1) > rounding:
            return False, f"the chances add up to {float(sum(mix)):.4g}, not to 1"
        mix = [each / sum(mix, Fraction(0)) for each in mix]
    costs, least = problem.costs(mix), max(problem.costs(problem.best()).values())
    reply = max(costs, key=costs.__getitem__)
    # Rounding is forgiven what it can add to the cost of this reply.
    moves = (problem.costs([*mix[:at], mix[at] + 1, *mix[at + 1 :]]) for at in range(len(mix)))
    if costs[reply] - least <= rounding * max(abs(each[reply] - costs[reply]) for each in moves):
        return True, ""
    paid = float(costs[reply])
    return False, f"the reply '{reply}' makes it cost {paid:.4g}; the best costs {float(least):.4g}"


def _parsed(answer: str, size: int) -> tuple[Mix, Fraction]:
    """The chances, and how far their rounding can have moved them in all."""
    text = re.sub(r" (?=[/%])|(?<=/) ", "", " ".join(answer.strip("()[]{} ").split()))
    if not text:
        raise InputError("blank")
    parts = re.split(r"[,; ]+", text)
    if len(parts) != size and len(loose := re.split(r",? |; ?", text)) == size:
        parts = [each.replace(",", ".") for each in loose]  # decimal commas
    if len(parts) != size:
        raise InputError(f"{size} chances are needed, and {answer[:30]!r} has {len(parts)}")
    mix, rounding = [], Fraction(0)
    for part in parts:
        digits, unit = part.removesuffix("%"), Fraction(1, 100 if part.endswith("%") else 1)
        mix.append(rational("a chance", digits, 0, float(1 / unit)) * unit)
        if "." in digits or unit < 1:
            rounding += min(unit / 2 / 10 ** len(digits.partition(".")[2]), _COARSEST)
    return mix, rounding
