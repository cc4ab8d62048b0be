"""Tables as Markdown and as LaTeX, rounded as a report shows them. Text stays text."""

import re

from ..reports import Table, is_text_column, one_line, shown_cells

_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>|&$~]")
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi"
_LATEX_SIGNS = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # at the start of a row, \\ would take them
    | {chr(ord("α") + at): f"$\\{name}$" for at, name in enumerate(_GREEK.split())}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "−": "$-$",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
    }
)


def as_markdown(table: Table) -> str:
    head, *body = (
        [_MARKDOWN_SIGNS.sub(r"\\\g<0>", one_line(cell)) for cell in row]
        for row in [table.headers, *shown_cells(table)]
    )
    rule = ["---" if is_text_column(table, at) else "---:" for at in range(len(head))]
    return "".join(f"| {' | '.join(row)} |\n" for row in [head, rule, *body])


def as_latex(table: Table) -> str:
    """A tabular that needs no package."""
    head, *body = (
        " & ".join(one_line(cell).translate(_LATEX_SIGNS) for cell in row) + r" \\"
        for row in [table.headers, *shown_cells(table)]
    )
    sides = "".join("l" if is_text_column(table, at) else "r" for at in range(len(table.headers)))
    lines = [rf"\begin{{tabular}}{{{sides}}}", r"\hline", head, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])
