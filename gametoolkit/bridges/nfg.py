"""Gambit's .nfg format for two players, read and written without pygambit."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

import numpy as np

from ..errors import InputError, LimitError
from ..output.reports import one_line
from ..support.checks import in_range, parse_fraction
from .form import StrategicForm

MAX_CELLS = 1_000_000
_SHOWN_CHARACTERS = 40  # of a token in an error
_STRING = re.compile(r'"(?:\\"|[^"])*+"')
# An unclosed string takes the rest of the file; scanning on from each quote would be quadratic.
_TOKEN = re.compile(rf'{_STRING.pattern}?|[{{}}]|[^\s{{}},"]+')


def looks_like_nfg(text: str) -> bool:
    return re.match(r"\s*NFG\s+\d", text) is not None


def parse_nfg(text: str) -> StrategicForm:
    """Read a game whose cells are listed as payoffs, or as the numbers of outcomes."""
    tokens = _Tokens(text)
    tokens.expect("NFG")
    tokens.expect("1")
    tokens.expect("R", "D")
    title = tokens.string()
    players = len(tokens.strings())
    if players != 2:
        raise InputError(f"the game has {players} players; only two-player games are supported")

    row_labels = column_labels = None
    tokens.expect("{")
    if tokens.peek() == "{":
        row_labels = _numbered_if_blank(tokens.strings())
        column_labels = _numbered_if_blank(tokens.strings())
        rows, columns = len(row_labels), len(column_labels)
    else:
        rows, columns = tokens.count(), tokens.count()
    tokens.expect("}")
    if not rows or not columns:
        raise InputError("each player needs at least one strategy")
    if rows * columns > MAX_CELLS:
        raise LimitError(
            f"a {rows} x {columns} game is past the limit of {MAX_CELLS:,} cells for .nfg: "
            "make it smaller, or pass the matrix as an array from Python"
        )
    if tokens.peek().startswith('"'):
        tokens.string()  # the comment

    read_cells = _outcome_cells if tokens.peek() == "{" else _payoff_cells
    cells = np.array(read_cells(tokens, rows * columns), dtype=object)
    # The first player's strategy varies fastest.
    row_payoffs, column_payoffs = cells.reshape(columns, rows, 2).transpose(2, 1, 0)
    return StrategicForm(
        row_payoffs=row_payoffs,
        column_payoffs=column_payoffs,
        row_labels=row_labels,
        column_labels=column_labels,
        title=title,
    )


def _numbered_if_blank(labels: list[str]) -> list[str]:
    return [label or str(index + 1) for index, label in enumerate(labels)]


def _payoff_cells(tokens: "_Tokens", cells: int) -> list[tuple[Fraction, Fraction]]:
    tokens.require_left(2 * cells, "payoffs")
    return [(tokens.number(), tokens.number()) for _ in range(cells)]


def _outcome_cells(tokens: "_Tokens", cells: int) -> list[tuple[Fraction, Fraction]]:
    outcomes = [(Fraction(0), Fraction(0))]  # outcome 0 pays nothing
    tokens.expect("{")
    while tokens.expect("{", "}") == "{":
        tokens.string()
        outcomes.append((tokens.number(), tokens.number()))
        tokens.expect("}")
    tokens.require_left(cells, "outcome numbers")
    chosen = []
    for _ in range(cells):
        index = tokens.count()
        if index >= len(outcomes):
            raise tokens.error(f"outcome {index} is used, but only {len(outcomes) - 1} are defined")
        chosen.append(outcomes[index])
    return chosen


class _Tokens:
    """The words, braces and quoted strings of a file, to be taken one by one."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens: list[str] = _TOKEN.findall(text)
        self._taken = 0

    def error(self, message: str, kind: type[InputError] = InputError) -> InputError:
        """Return an error that names the line of the token taken last."""
        taken = islice(_TOKEN.finditer(self._text), self._taken)
        offset = max((match.start() for match in taken), default=0)
        line = self._text.count("\n", 0, offset) + 1
        return kind(f"line {line}: {message}")

    def peek(self) -> str:
        """Return the next token without taking it; at the end, no text."""
        return self._tokens[self._taken] if self._taken < len(self._tokens) else ""

    def take(self, wanted: str) -> str:
        """Take the next token. `wanted` says in an error what it should have been."""
        token = self.peek()
        if not token:
            raise self.error(f"the file ends where {wanted} should follow")
        self._taken += 1
        if token.startswith('"') and not _STRING.fullmatch(token):
            raise self.error("a quotation mark is never closed")
        return token

    def expect(self, *choices: str) -> str:
        wanted = " or ".join(map(repr, choices))
        token = self.take(wanted)
        if token not in choices:
            raise self.error(f"expected {wanted}, found {token[:_SHOWN_CHARACTERS]!r}")
        return token

    def string(self) -> str:
        token = self.take("a quoted name")
        if not token.startswith('"'):
            raise self.error(f"expected a quoted name, found {token[:_SHOWN_CHARACTERS]!r}")
        return token[1:-1].replace('\\"', '"')

    def strings(self) -> list[str]:
        self.expect("{")
        found = []
        while self.peek() != "}":
            found.append(self.string())
        self.expect("}")
        return found

    def count(self) -> int:
        token = self.take("a whole number")
        if not re.fullmatch(r"[0-9]{1,18}", token):
            raise self.error(
                f"expected a whole number of up to 18 digits, found {token[:_SHOWN_CHARACTERS]!r}"
            )
        return int(token)

    def number(self) -> Fraction:
        token = self.take("a payoff")
        try:
            return in_range(parse_fraction(token.replace("−", "-")))
        except InputError as error:
            raise self.error(str(error), type(error)) from None

    def require_left(self, expected: int, what: str) -> None:
        left = len(self._tokens) - self._taken
        if left != expected:
            fault = "short" if left < expected else "long"
            raise InputError(f"the file is too {fault}: expected {expected} {what}, found {left}")


def format_nfg(game: StrategicForm, *, ascii_only: bool = False) -> str:
    """Write a zero-sum game of Fractions as payoffs, which every version of Gambit reads."""
    rows, columns = game.row_payoffs.shape

    def quoted(labels: Sequence[str]) -> str:
        safe = _unique([_gambit_text(label, ascii_only) for label in labels])
        return " ".join(f'"{label}"' for label in safe)

    lines = [
        f'NFG 1 R "{_gambit_text(game.title, ascii_only)}" {{ "Maximiser" "Minimiser" }}',
        f"{{ {{ {quoted(game.row_labels or [''] * rows)} }}",
        f"  {{ {quoted(game.column_labels or [''] * columns)} }} }}",
        '""',
        "",
        *(" ".join(f"{entry} {-entry}" for entry in column) for column in game.row_payoffs.T),
    ]
    return "\n".join(lines) + "\n"


def _gambit_text(text: str, ascii_only: bool) -> str:
    """Return the text as it may stand between quotation marks."""
    text = " ".join(one_line(text).split())
    if ascii_only:
        text = text.encode("ascii", "backslashreplace").decode()
    # Gambit has no escape for a backslash that precedes a quote or another backslash.
    return re.sub(r'\\(?=["\\]|$)', "/", text).replace('"', '\\"')


def _unique(labels: Sequence[str]) -> list[str]:
    """Return the labels, with a number on those that Gambit would refuse as empty or repeated."""
    taken: dict[str, None] = {}
    for index, label in enumerate(labels):
        while not label or label in taken:
            label = f"{label} #{index + 1}".strip()
        taken[label] = None
    return list(taken)
