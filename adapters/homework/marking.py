"""Marks one answer. Each problem has a single best answer, and a right answer is that, rounded."""

from dataclasses import dataclass
from fractions import Fraction

from .answers import UnreadableError, read_answer
from .problems import Mix, Problem

_SLIP = Fraction(1, 100)  # one unit in the second decimal


@dataclass(frozen=True)
class Mark:
    """One answer's mark: 1, 0, or None if it cannot be read. `why` explains all but a 1."""

    points: int | None
    why: str = ""


def mark(problem: Problem, answer: str) -> Mark:
    if not answer.strip():
        return Mark(0, "blank")
    try:
        chances = read_answer(answer, problem)
    except UnreadableError as error:
        return Mark(None, f"cannot be read, since {error}")
    best = problem.best()
    if all(chance.could_be(right) for chance, right in zip(chances, best, strict=True)):
        return Mark(1)
    return Mark(0, _fault(problem, [chance.value for chance in chances], best))


def _fault(problem: Problem, mix: Mix, best: Mix) -> str:
    """Say why a mix is wrong."""
    if all(abs(given - right) < _SLIP for given, right in zip(mix, best, strict=True)):
        return "close, but the best answer does not round to it"
    if problem.adds_up:
        total = sum(mix, Fraction(0))
        if abs(total - 1) > _SLIP:
            return f"the chances add up to {float(total):.4g}, not to 1"
        mix = [chance / total for chance in mix]
    costs = problem.costs(mix)
    reply = max(costs, key=lambda name: costs[name])
    paid = float(costs[reply])
    least = float(max(problem.costs(best).values()))
    return f"the reply '{reply}' makes it cost {paid:.5g}; the best costs {least:.5g}"
