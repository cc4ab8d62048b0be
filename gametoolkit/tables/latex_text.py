"""Users' text as LaTeX that needs no package. Text stays text."""

import unicodedata

from ..output.reports import Formula, one_line
from ..support.ledger import note

# What pdfLaTeX can set as it stands: the Latin letters up to ž but for a few, and these others.
_KNOWN = {
    *map(chr, range(ord("ž") + 1)),
    *"ǍǎǏǐǑǒǓǔǢǣǦǧǨǩǰǴǵȘșȚțȲȳḂḃḍḞḟḠḡḥḰḱḷṃṅṇṛṣṭẎẏẐẑẞỲỳ",
    *"‐‑‒–—―‖‘’“”•…‰‱※‽⁄ƒ฿₡₤₦₩₫€₱℃№™↑↓◦♪⟨⟩ﬀﬁﬂﬃﬄ",
} - {*"ĦħĸĿŀŉŦŧ"}
# LaTeX's default font encoding lacks these. The encoding T1 has them, and needs no package.
_ONLY_IN_T1 = {
    '"': r"\textquotedbl",
    "«": r"\guillemotleft",
    "»": r"\guillemotright",
    "‹": r"\guilsinglleft",
    "›": r"\guilsinglright",
    "‚": r"\quotesinglbase",
    "„": r"\quotedblbase",
    "Ð": r"\DH",
    "ð": r"\dh",
    "Þ": r"\TH",
    "þ": r"\th",
    "Đ": r"\DJ",
    "đ": r"\dj",
    "Ŋ": r"\NG",
    "ŋ": r"\ng",
    **{hooked: rf"\k{{{bare}}}" for hooked, bare in zip("ĄąĘęĮįǪǫŲų", "AaEeIiOoUu", strict=True)},
}
_MOST_NAMED_CHARACTERS = 10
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
    | {sign: rf"{{\fontencoding{{T1}}\selectfont{name}}}" for sign, name in _ONLY_IN_T1.items()}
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
    """Return LaTeX that prints the text, or a formula's own LaTeX."""
    if isinstance(text, Formula):
        return text.latex
    # A letter and its accent may come as two characters, which pdfLaTeX cannot join.
    return unicodedata.normalize("NFC", one_line(text)).translate(_SIGNS)


def note_unknown_characters(latex: str) -> None:
    """Name the characters on which pdfLaTeX would stop, if there are any."""
    unknown = [character for character in dict.fromkeys(latex) if character not in _KNOWN]
    if not unknown:
        return
    named = [
        character if character.isprintable() else f"U+{ord(character):04X}"
        for character in unknown[:_MOST_NAMED_CHARACTERS]
    ]
    note(
        f"The table has characters that pdfLaTeX lacks, such as {' '.join(named)}: compile it "
        "with LuaLaTeX or XeLaTeX, in a font that has them."
    )
