"""A script that checks a comparison in fractions, and trusts nothing of this package.

The script is `proof.py.txt`, filled in with the setting, both values and all four strategies. It
rebuilds both games from the definitions, and checks that the strategies meet at those values.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.resources import files
from string import Template
from typing import Any

from gametoolkit import InputError, LimitError
from gametoolkit.kit import argument, provenance

from ....codes.base import BlockCode
from ....codes.classes.search import class_table
from ....codes.linear import LinearCode
from ...attackers.columns import RelaxedColumns
from ...attackers.exact import class_labels
from ...game import RoadSignGame

# What plain Python lists in well under a minute.
_MOST_CODEWORD_SYMBOLS = 20_000_000
_MOST_COMPARISONS = 150_000_000  # of a word with a codeword
_A_WORD_COSTS = 100  # comparisons' worth of time, to make it and keep its counts

# The part of the script that defines the code, as a generator matrix or as a list.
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
# The farthest that the relaxation lets a word lie from the code, in the script's own terms.
_LINEAR_FARTHEST = "N - len(GENERATOR)"
_LISTED_FARTHEST = "max(next(m for m, count in enumerate(each) if count) for each in CLASSES)"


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
    """Return the source of a script that checks the equilibria of both models of `game`."""
    if game.has_own_benign:
        raise InputError(
            "a proof script works from the noise, so it takes no assigned benign shares"
        )
    code = game.code
    _require_listable(code, "do without it, since the fractions are checked without rounding")
    lists_words = _can_list_words(code)
    claim, verdict = _claim_and_check(relaxed.value - exact.value, lists_words=lists_words)
    weights = game.exact_weights
    template = Template(files(__package__).joinpath("proof.py.txt").read_text("utf-8"))
    return template.substitute(
        claim=claim,
        verdict=verdict,
        setting=_inert(f"{code.name} ({code.parameters}), noise {game.channel.noise}"),
        maker=_inert("gametoolkit " + ": ".join(provenance().values())),
        relaxed=_source(relaxed.value),
        exact=_source(exact.value),
        relaxed_rule=_source(list(relaxed.rule)),
        exact_rule=_source(list(exact.rule)),
        relaxed_mix=_source(_by_place(game, relaxed.attack_strategy)),
        exact_mix=_source(_by_word(code, exact.attack_strategy)),
        list_all=lists_words,
        length=code.length,
        order=code.alphabet_size,
        radius=game.radius,
        weights=_listed(
            [weights.miss, weights.failure, weights.false_alarm, game.exact_budget, game.rising]
        ),
        edit_costs=_source(list(game.exact_edit_costs)),
        errors=game.channel.noise.definition,
        code=_linear_source(code) if isinstance(code, LinearCode) else _listed_source(code),
        farthest=_LINEAR_FARTHEST if isinstance(code, LinearCode) else _LISTED_FARTHEST,
    )


def _claim_and_check(gap: Fraction, *, lists_words: bool) -> tuple[str, str]:
    """Return what the script claims, and the source of its last check.

    Without a list of all words it has only a lower bound on the exact value. That is enough to
    show that the relaxed value is below, but not that it is equal or above.
    """
    if gap < 0:
        sign, side = "<", "below"
    elif not lists_words:
        return "The relaxed value, and a lower bound on the exact one.", ""
    elif gap > 0:
        sign, side = ">", "above"
    else:
        sign, side = "==", "equal to"
    claim = f"relaxed value is {side} the exact one."
    check = f'require(RELAXED {sign} EXACT, "the comparison")\nprint("Proved: the {claim}")'
    return f"The {claim}", check


def _by_place(game: RoadSignGame, mix: Mapping[str, Fraction]) -> dict[tuple[int, ...], Fraction]:
    """Return a mix of relaxed attacks, with each label turned into its column's two distances."""
    columns = RelaxedColumns(game)
    places = dict(zip(columns.labels(), columns.places, strict=True))
    return {tuple(places[label]): share for label, share in mix.items()}


def _by_word(code: BlockCode, mix: Mapping[str, Fraction]) -> dict[tuple[int, ...], Fraction]:
    """Return a mix of classes, with each label turned into a word of its class."""
    table = class_table(code)
    labels = class_labels(len(table))
    return {table[labels.index(label)].representative: share for label, share in mix.items()}


def _linear_source(code: LinearCode) -> str:
    field = code.systematic.field
    prime = field.characteristic
    # The symbol `prime` is the polynomial x, and order // prime is x to the degree less 1.
    reduction = int(field.multiply(prime, field.order // prime)) if field.degree > 1 else 0
    return Template(_LINEAR).substitute(
        prime=prime, generator=code.generator.tolist(), reduction=reduction
    )


def _listed_source(code: Any) -> str:
    signs = dict(zip(map(tuple, code.codewords.tolist()), code.exact_priors, strict=True))
    return Template(_LISTED).substitute(signs=_source(signs))


def _listed(values: Iterable[Any]) -> str:
    return ", ".join(map(_source, values))


def _source(value: Any) -> str:
    """Return a value as Python source, in which `F` is Fraction."""
    if isinstance(value, Fraction):
        return f'F("{value}")'
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_source(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, list):
        return f"[{_listed(value)}]"
    return repr(value)


def _inert(text: str) -> str:
    """Return text that cannot end the script's docstring, as a file's name otherwise could."""
    return ascii(text)[1:-1].replace("\\", "/").replace('"', "'")
