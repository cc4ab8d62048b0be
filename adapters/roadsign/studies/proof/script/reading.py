"""From the JSON text to a game. Every entry must have just the form that is expected."""

from collections.abc import Callable, Mapping
from fractions import Fraction as F
from math import comb, prod
from re import fullmatch
from typing import Any

from .game import Game, require


def number(text: Any) -> F:
    """Read a decimal or a quotient. It is given as a string, so that nothing rounds it."""
    form = r"-?[0-9]+(/[0-9]+|(\.[0-9]+)?([eE][-+]?[0-9]{1,5})?)"
    require(isinstance(text, str) and bool(fullmatch(form, text)), f"{text!a} is no number")
    return F(text)


def numbers(texts: Any) -> list[F]:
    require(isinstance(texts, list), f"{texts!a} is no list")
    return list(map(number, texts))


def noise_law(n: int, noise: Mapping[str, Any]) -> list[F]:
    """Return the probabilities of 0..n misread symbols."""
    [(kind, given)] = noise.items()
    if kind == "rate":  # at which each symbol is misread
        p = number(given)
        return [comb(n, e) * p**e * (1 - p) ** (n - e) for e in range(n + 1)]
    if kind == "beta":  # the law from which each read draws its rate
        a, b = numbers(given)
        require(a > 0 and b > 0, "the noise is no beta law")
        return [
            comb(n, e) * F(prod((a + i if i < e else b + i - e) / (a + b + i) for i in range(n)))
            for e in range(n + 1)
        ]
    require(kind == "errors", "the noise is of no known kind")
    return numbers(given)


def game_of(
    make_code: Callable[..., Any],
    code: Mapping[str, Any],
    radius: int,
    noise: Mapping[str, Any],
    miss: str,
    failure: str,
    false_alarm: str,
    edit_costs: str | list[str],  # of each edit, or else of 1, 2, ... edits
    budget: str | None,
    rising: bool,
) -> Game:
    require(type(radius) is int and type(rising) is bool, "the radius or 'rising' is malformed")
    made = make_code(**code)
    if isinstance(edit_costs, str):
        costs = [edits * number(edit_costs) for edits in range(1, made.n + 1)]
    else:
        costs = numbers(edit_costs)
    return Game(
        code=made,
        radius=radius,
        errors=noise_law(made.n, noise),
        miss=number(miss),
        failure=number(failure),
        false_alarm=number(false_alarm),
        edit_costs=[F(0), *costs],
        budget=F(1) if budget is None else number(budget),
        rising=rising,
    )
