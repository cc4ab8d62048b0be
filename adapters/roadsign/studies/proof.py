"""A script that checks a comparison in fractions, and trusts nothing of this package."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.resources import files
from string import Template
from typing import Any

from gametoolkit import InputError, LimitError
from gametoolkit.kit import argument, provenance

from ...codes.base import BlockCode
from ...codes.classes.search import class_table
from ...codes.linear import LinearCode
from ..attackers.columns import RelaxedColumns
from ..game import RoadSignGame

# What plain Python lists in well under a minute.
_MOST_CODEWORD_SYMBOLS, _MOST_COMPARISONS, _A_WORD_COSTS = 20_000_000, 150_000_000, 100

_LINEAR = """GENERATOR = $generator
P, X_TO_THE_DEGREE = $prime, $reduction  # in GF(Q), a symbol's digits in base P are a polynomial
POWERS, SIGNS = [P**i for i in range(Q.bit_length()) if P**i < Q], {(0,) * N: 1}
def add(a, b, times=1):
    return sum((a // power + times * (b // power)) % P * power for power in POWERS)
def codewords():  # all sums of the rows times 1, x, x^2, ...
    found = [(0,) * N]
    for row in GENERATOR:
        for _ in POWERS:
            steps = [[[add(a, b, c) for a in range(Q)] for b in row] for c in range(P)]
            found = [tuple(map(list.__getitem__, step, word)) for step in steps for word in found]
            row = [add(a * P % Q, X_TO_THE_DEGREE, a * P // Q) for a in row]
    return found
def words():  # one of each coset: those that are zero where each row of the generator leads
    leading = {next(i for i, a in enumerate(row) if a) for row in GENERATOR}
    require(len(leading) == len(GENERATOR), "the generator is not in echelon form")
    return product(*([0] if place in leading else range(Q) for place in range(N)))"""
_LISTED = """SIGNS = $signs  # codeword: how often benign signs show it
def codewords():
    return SIGNS
def words():
    return product(range(Q), repeat=N)"""


@dataclass(frozen=True)
class Equilibrium:
    """The value of one game, and the two strategies that show it. Attacks go by their labels."""

    value: Fraction
    rule: Sequence[Fraction]
    attack_strategy: Mapping[str, Fraction]


def require_provable(game: RoadSignGame) -> None:
    """Refuse a command's `proof` of a code that is too large, before the command solves."""
    advice = (
        f"leave out {argument('proof')}, since {argument('fractions')} checks the same without "
        "rounding"
    )
    _require_listable(game.code, advice)


def _require_listable(code: BlockCode, advice: str) -> None:
    """Every script lists the codewords. That of a codebook has to list all words too."""
    too_many_codewords = code.size * code.length > _MOST_CODEWORD_SYMBOLS
    too_many_words = not isinstance(code, LinearCode) and not _can_list_words(code)
    if too_many_codewords or too_many_words:
        raise LimitError(
            f"a proof script would take minutes to list what it needs of {code.name}: {advice}"
        )


def _can_list_words(code: BlockCode) -> bool:
    """Return whether the script can compare a word of every class with every codeword."""
    words: int = code.alphabet_size**code.length
    if isinstance(code, LinearCode):
        words //= code.size  # one of each coset
    return words * (code.size + _A_WORD_COSTS) <= _MOST_COMPARISONS


def proof_script(game: RoadSignGame, relaxed: Equilibrium, exact: Equilibrium) -> str:
    gap = relaxed.value - exact.value
    if game.has_own_benign:
        raise InputError(
            "a proof script works from the noise, so it takes no assigned benign shares"
        )
    code = game.code
    _require_listable(code, "do without it, since the fractions are checked without rounding")
    can_list = _can_list_words(code)
    columns, table = RelaxedColumns(game), class_table(code)
    places = dict(zip(columns.labels(), columns.places, strict=True))
    words = {
        table[int(name.split()[1])].representative: share
        for name, share in exact.attack_strategy.items()
    }
    sign, side = ("<", "below") if gap < 0 else (">", "above") if gap else ("==", "equal to")
    claim = f"The relaxed value is {side} the exact one."
    verdict = f'require(RELAXED {sign} EXACT, "the comparison")\nprint("Proved: {claim.lower()}")'
    if not can_list and gap >= 0:
        claim, verdict = "The relaxed value, and a lower bound on the exact one.", ""
    values = {
        "relaxed": relaxed.value,
        "exact": exact.value,
        "relaxed_rule": [*relaxed.rule],
        "exact_rule": [*exact.rule],
        "relaxed_mix": {tuple(places[name]): p for name, p in relaxed.attack_strategy.items()},
        "exact_mix": words,
        "list_all": can_list,
        "length": code.length,
        "order": code.alphabet_size,
        "radius": game.radius,
    }
    farthest = "max(next(m for m, count in enumerate(each) if count) for each in CLASSES)"
    return Template(files(__package__).joinpath("proof.py.txt").read_text("utf-8")).substitute(
        {name: _source(each) for name, each in values.items()},
        claim=claim,
        verdict=verdict,
        setting=_inert(f"{code.name} ({code.parameters}), noise {game.channel.noise}"),
        maker=_inert("gametoolkit " + ": ".join(provenance().values())),
        weights=_listed([*game.exact_weights[:3], game.exact_budget, game.rising]),
        edit_costs=_source([*game.exact_edit_costs]),
        errors=game.channel.noise.definition,
        code=_code_source(code),
        farthest="N - len(GENERATOR)" if isinstance(code, LinearCode) else farthest,
    )


def _code_source(code: Any) -> str:
    if not isinstance(code, LinearCode):
        signs = dict(zip(map(tuple, code.codewords.tolist()), code.exact_priors, strict=True))
        return Template(_LISTED).substitute(signs=_source(signs))
    field = code.systematic.field
    prime = field.characteristic
    reduction = int(field.multiply(prime, field.order // prime)) if field.degree > 1 else 0
    return Template(_LINEAR).substitute(
        prime=prime, generator=code.generator.tolist(), reduction=reduction
    )


def _listed(values: Iterable[Any]) -> str:
    return ", ".join(map(_source, values))


def _source(value: Any) -> str:
    if isinstance(value, Fraction):
        return f'F("{value}")'
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_source(each)}" for key, each in value.items()) + "}"
    return f"[{_listed(value)}]" if isinstance(value, list) else repr(value)


def _inert(text: str) -> str:
    """A file's name must not be able to end the docstring."""
    return ascii(text)[1:-1].replace("\\", "/").replace('"', "'")
