"""Users' text as LaTeX that needs no package. Text stays text."""

import unicodedata

from ..output.reports import Formula, one_line
from ..support.ledger import note

_LAST_LETTER_OF_PDFLATEX = 0x17F  # the end of Latin Extended-A
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega"
_SYMBOLS = (
    "leq geq neq approx times cdot pm infty rightarrow leftarrow leftrightarrow in sum prod surd "
    "partial ell prime dagger ddagger emptyset cup cap subset sim equiv vartheta"
)
_MATHS = {
    **{chr(ord("α") + at): name for at, name in enumerate(_GREEK.split())},
    **{chr(ord("Α") + at): name for at, name in enumerate(_CAPITALS.split())},
    **dict(zip("≤≥≠≈×·±∞→←↔∈∑∏√∂ℓ′†‡∅∪∩⊂∼≡ϑ", _SYMBOLS.split(), strict=True)),
    "−": "-",
}
_SIGNS = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # at the start of a row, \\ would take them
    | {sign: rf"$\{name}$" if len(name) > 1 else f"${name}$" for sign, name in _MATHS.items()}
    | {
        sign: f"$^{{{plain}}}$"
        for sign, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", strict=True)
    }
    | {
        sign: f"$_{{{plain}}}$"
        for sign, plain in zip("₀₁₂₃₄₅₆₇₈₉₊ᵢⱼₘₙ", "0123456789+ijmn", strict=True)
    }
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


def escaped(text: str) -> str:
    if isinstance(text, Formula):
        return text.latex
    latex = one_line(text).translate(_SIGNS)
    if any(map(_is_unknown_to_pdflatex, latex)):
        note("The table has characters that pdfLaTeX lacks: compile it with LuaLaTeX or XeLaTeX.")
    return latex


def _is_unknown_to_pdflatex(character: str) -> bool:
    if ord(character) <= _LAST_LETTER_OF_PDFLATEX:
        return False
    is_punctuation = unicodedata.category(character).startswith("P")
    return not is_punctuation
