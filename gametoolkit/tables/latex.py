"""Tables as LaTeX that needs no package and fits a two-column paper. Text stays text."""

import re
import unicodedata
from itertools import zip_longest

from ..output.reports import Formula, Table, is_text_column, one_line, shown_cells
from ..support.ledger import note, provenance

_COLUMN_POINTS, _MOST_ROWS = 252, 50  # what one column of IEEEtran holds in its tables' font
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma"
)
_GREEK += " sigma tau upsilon phi chi psi omega"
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
    | {sign: "$" + "\\" * (len(name) > 1) + f"{name}$" for sign, name in _MATHS.items()}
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
_DECIMAL = re.compile(r"(-?)([\d,]+)(\.\d+)?(?:e([+-]\d+))?")


def as_latex(table: Table) -> str:
    """A tabular; with a caption, in floats as wide and as many as it needs."""
    shown = [list(table.headers), *shown_cells(table)]
    texts = [is_text_column(table, at) for at in range(len(table.headers))]
    columns = [
        [_escaped(head), *(map(_escaped, cells) if is_text else _aligned(cells))]
        for is_text, (head, *cells) in zip(texts, zip_longest(*shown, fillvalue=""), strict=True)
    ]
    head, *body = (" & ".join(row) + r" \\" for row in zip(*columns, strict=True))
    sides = "".join("l" if is_text else "r" for is_text in texts)

    def tabular(rows: list[str]) -> list[str]:
        lines = [r"\hline", head, r"\hline", *rows, r"\hline"]
        return [rf"\begin{{tabular}}{{{sides}}}", *lines, r"\end{tabular}"]

    lines = tabular(body)
    if caption := "".join(map(_escaped, table.caption)):
        kind = (
            "table*"
            if sum(8 + max(map(_points, each)) for each in columns) > _COLUMN_POINTS
            else "table"
        )
        lines = [
            line
            for start in range(0, max(len(body), 1), _MOST_ROWS)
            for line in _float(
                kind,
                caption + " (Continued.)" * bool(start),
                tabular(body[start : start + _MOST_ROWS]),
            )
        ]
    record = "% Made by gametoolkit " + ": ".join(map(one_line, provenance().values()))
    return "\n".join([*lines, record, ""])


def _float(kind: str, caption: str, tabular: list[str]) -> list[str]:
    return [
        "% Inside a float of your own, this opens none.",
        r"\ifcsname @captype\endcsname\def\closetable{}%",
        rf"\else\def\closetable{{\end{{{kind}}}}}\begin{{{kind}}}\fi",
        r"\centering\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.2}",
        rf"\caption{{{caption}}}",
        *tabular,
        r"\closetable",
    ]


def _escaped(text: str) -> str:
    if isinstance(text, Formula):
        return text.latex
    escaped = one_line(text).translate(_SIGNS)
    if any(ord(each) > 0x17F and unicodedata.category(each)[0] != "P" for each in escaped):
        note("The table has characters that pdfLaTeX lacks: compile it with LuaLaTeX or XeLaTeX.")
    return escaped


def _aligned(cells: list[str]) -> list[str]:
    """Numbers get room for the decimals that they lack, which puts their points in one line."""
    found = [_DECIMAL.fullmatch(cell) for cell in cells]
    most = max((len(each[3] or "") for each in found if each and not each[4]), default=0)

    def padded(sign: str, whole: str, decimals: str, exponent: str) -> str:
        if exponent:
            return rf"${sign}{whole}{decimals}\cdot10^{{{int(exponent)}}}$"
        room = ("." + "0" * most)[len(decimals) : most]
        return "$-$" * bool(sign) + whole + decimals + rf"\hphantom{{{room}}}" * bool(room)

    return [padded(*m.groups("")) if m else _escaped(c) for m, c in zip(found, cells, strict=True)]


def _points(latex: str) -> float:
    """A generous guess at a cell's width in 8 pt Times."""
    letters = re.sub(r"\\hphantom|[${}_^]", "", latex)
    return sum(3.2 if each in " .,[]ijlft" else 4.4 for each in re.sub(r"\\[a-z]+", "xx", letters))
