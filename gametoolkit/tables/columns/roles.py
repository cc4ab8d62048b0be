"""What a reader asks of a column, and what the user can say about it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, TypeAlias

import typer

from ...errors import InputError
from ...support.arguments import argument
from ..headings import bare, words_of

# For each role a heading, a column's number counted from 1, or None for no column.
ColumnChoices: TypeAlias = Mapping[str, str | int | None]

ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="ROLE=HEADING",
        help="Which column has a role, by its heading or its number. Repeatable.",
        rich_help_panel="Reading the file",
    ),
]


@dataclass(frozen=True)
class Role:
    """What one column of a table is for.

    Parameters
    ----------
    name : str
        The role's main heading, and what the user's choices call it.
    headings : sequence of str
        Other usual headings, the best first. They must be a column's whole heading.
    words : sequence of str
        Usual headings that count inside a longer one too, as "score" in "anomaly_score".
    holds : {"numbers", "names", "groups", None}
        What the cells are, so that a column can be found by them. Groups are names that repeat.
        With None, only a heading finds the column.
    needed : bool
        Whether the table is refused without such a column.
    fits : callable, optional
        A further test of the column's cells, for a role that takes only certain words.
    """

    name: str
    headings: Sequence[str] = ()
    words: Sequence[str] = ()
    holds: Literal["numbers", "names", "groups"] | None = None
    needed: bool = True
    fits: Callable[[Sequence[str]], bool] | None = None

    @cached_property
    def usual(self) -> list[str]:
        """All usual headings, the best first, without their case and spaces."""
        listed = [*self.headings, *self.words]
        if self.name not in self.headings:
            listed.insert(0, self.name)
        return [*map(bare, listed)]

    def words_in(self, heading: str) -> int:
        """Count the words in the longest of the role's `words` that the heading has; 0 if none."""
        held = set(words_of(heading))
        phrases = (words_of(phrase) for phrase in self.words)
        return max((len(phrase) for phrase in phrases if held.issuperset(phrase)), default=0)


def column_choices(option: Iterable[str] | None) -> dict[str, str | int | None]:
    """Read the values of `--column`.

    Parameters
    ----------
    option : iterable of str, or None
        Texts such as "score=llr" or "label=2".

    Returns
    -------
    dict
        For each role a heading, or a column's number.

    Raises
    ------
    InputError
        If a text is not ROLE=HEADING, or a role stands twice.
    """
    choices: dict[str, str | int | None] = {}
    for text in option or ():
        role, _, heading = map(str.strip, text.partition("="))
        if not role or not heading:
            raise InputError(
                f"{argument('columns')} takes ROLE=HEADING, such as score=llr, not {text[:40]!r}"
            )
        if role in choices:
            raise InputError(f"{argument('columns')} names the role {role[:40]!r} twice")
        is_number = heading.isascii() and heading.isdigit()
        choices[role] = int(heading) if is_number else heading
    return choices


def with_choice(columns: ColumnChoices | None, role: str, heading: str | None) -> ColumnChoices:
    """Add the choice of a flag that is short for `--column`, such as `--payoff`.

    Parameters
    ----------
    columns : mapping, or None
        The choices so far.
    role : str
        The role, which is also the flag's name.
    heading : str, or None
        The flag's value, if it was given.

    Returns
    -------
    mapping

    Raises
    ------
    InputError
        If `columns` has a choice for that role too.
    """
    if heading is None:
        return columns or {}
    if columns and role in columns:
        in_full = argument("columns", {role: "..."})
        raise InputError(f"give only one of {argument(role)} and {in_full}")
    return {**(columns or {}), role: heading}
