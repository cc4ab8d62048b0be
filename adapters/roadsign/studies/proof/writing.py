"""Write the script that checks some `Evidence`, and say if it falls short of a verdict."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from importlib.resources import files
from string import Template
from typing import Any

from gametoolkit.kit import PathLike, note, provenance, write_atomically

from ....codes.field import Field
from .evidence import Evidence, UpperBound, terms_of
from .script.verdict import side, with_difference
from .source import (
    imports_source,
    inert,
    literal,
    parts_source,
    read_parts,
    trusted_source,
)

_CLAIMED_DIGITS = 12
_IN_THE_SETTING = " " * 8  # the indent of an argument there


def write_script(path: PathLike, evidence: Evidence) -> None:
    """Write the script. A note says so if its bounds leave open which value is the larger."""
    claims = _claims(evidence)
    write_atomically(path, _script(evidence, claims))
    least, most = map(Fraction, claims["relaxed less exact"])
    if side(least, most) is None:
        apart = _rounded(max(most, -least), ROUND_CEILING, digits=3)
        note(
            "The script does not prove which value is the larger, since its bounds on them "
            f"overlap. It proves that they differ by at most {apart}."
        )


def _claims(evidence: Evidence) -> dict[str, tuple[str, str]]:
    """Return each pair of bounds as text: in full if they meet, or else rounded outwards."""
    relaxed = evidence.relaxed_lower.value, evidence.relaxed_upper.value
    exact = evidence.exact_lower.value, evidence.exact_upper.value
    claims = {}
    for name, (lower, upper) in with_difference(relaxed, exact).items():
        if evidence.in_fractions and lower == upper:
            claims[name] = str(lower), str(upper)
        else:
            claims[name] = _rounded(lower, ROUND_FLOOR), _rounded(upper, ROUND_CEILING)
    return claims


def _rounded(number: Fraction, rounding: str, digits: int = _CLAIMED_DIGITS) -> str:
    return f"{Context(digits, rounding).divide(number.numerator, number.denominator):g}"


def _script(evidence: Evidence, claims: dict[str, tuple[str, str]]) -> str:
    game = evidence.game
    plan = evidence.plan
    upper = evidence.exact_upper
    names = ["game", "relaxed", plan.code, plan.upper_bound]
    if upper.conditions is not None and "with_errors" in upper.conditions:
        names.append("finer")
    parts = read_parts([*names, "verdict"])
    terms = [
        f"{_IN_THE_SETTING}{name}={literal(value, _IN_THE_SETTING)},"
        for name, value in terms_of(game).items()
    ]
    data = _data(evidence)
    template = Template(files(__package__).joinpath("proof.py.txt").read_text("ascii"))
    return template.substitute(
        setting=inert(repr(game)),
        maker=inert("gametoolkit " + ": ".join(provenance().values())),
        trusted=trusted_source(parts),
        imports=imports_source(parts),
        claims=literal(claims),
        parts=parts_source(parts),
        upper_arguments=_upper_arguments(upper),
        code=_code_source(game.code, plan.code),
        errors=game.channel.noise.definition,
        terms="\n".join(terms),
        evidence="\n".join(f"{name} = {literal(value)}" for name, value in data.items()),
    )


def _upper_arguments(upper: UpperBound) -> str:
    """Return the source of what the script's `exact_upper_bound` takes after the game."""
    if upper.conditions is None:
        return "EXACT_RULE"
    kinds = ", ".join(f"{kind}: {count}" for kind, count in upper.conditions.items())
    return f"EXACT_RULE, {{{kinds}}}, MULTIPLIERS"


def _data(evidence: Evidence) -> dict[str, Any]:
    """Return the evidence by its names in the script."""
    words = []
    for played in evidence.words:
        arguments: dict[str, Any] = {"word": played.word}
        if played.among and evidence.plan.code == "reed_solomon":  # the others count all
            arguments["among"] = played.among
        words.append([played.weight, arguments])
    data = {
        "RELAXED_MIX": evidence.relaxed_mix,
        "RELAXED_PRICE": evidence.relaxed_lower.price,
        "RELAXED_RULE": evidence.relaxed_upper.rule,
        "EXACT_MIX": words,
        "EXACT_PRICE": evidence.exact_lower.price,
        "EXACT_RULE": evidence.exact_upper.rule,
    }
    if evidence.exact_upper.multipliers is not None:
        data["MULTIPLIERS"] = evidence.exact_upper.multipliers
    return data


def _code_source(code: Any, part: str) -> str:
    """Return the call that makes the code in the script."""
    if part == "codebook":
        signs = dict(zip(map(tuple, code.codewords.tolist()), code.exact_priors, strict=True))
        return _call("Codebook", str(code.alphabet_size), signs=signs)
    field = _field_source(code.systematic.field)
    if part == "span":
        return _call("Span", field, generator=code.generator.tolist())
    points, factors = code.points_and_factors()
    name = "FullyCounted" if part == "erasing" else "ReedSolomon"
    return _call(name, field, k=code.dimension, points=points, factors=factors)


def _call(name: str, first_source: str, **keywords: Any) -> str:
    arguments = [first_source]
    arguments += [f"{key}={literal(value, _IN_THE_SETTING)}" for key, value in keywords.items()]
    lines = "".join(f"{_IN_THE_SETTING}{argument},\n" for argument in arguments)
    return f"{name}(\n{lines}    )"


def _field_source(field: Field) -> str:
    prime = field.characteristic
    # The symbol `prime` is the polynomial x, and order // prime is x to the degree less 1.
    overflow = int(field.multiply(prime, field.order // prime)) if field.degree > 1 else 0
    return f"Field(q={field.order}, p={prime}, overflow={overflow}, alpha={int(field.power(1))})"
