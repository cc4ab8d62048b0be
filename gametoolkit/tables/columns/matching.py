"""The search for each role's column: by the user's word, by headings, and then by the cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

from ...errors import InputError
from ...support.arguments import argument
from ..cells import is_dash, is_number
from ..headings import bare, words_of
from ..indexes import is_label_corner, is_numbering
from ..sheet import Sheet
from ..splitting.grid import Row
from .roles import ColumnChoices, Role

_SAMPLE = 1000  # rows that are enough to tell what a column holds
_MOST_LISTED = 30


class Step(IntEnum):
    """How a column was found, the surest first."""

    CHOSEN = 0
    HEADING = 1
    WORD = 2
    CELLS = 3
    OPEN = 4


@dataclass
class Match:
    """The columns that some `roles` have taken. `rivals` are those that fit a role alike."""

    roles: Sequence[Role]
    places: dict[str, int] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)

    @property
    def missing(self) -> list[Role]:
        return [role for role in self.roles if role.needed and role.name not in self.places]

    @property
    def doubt(self) -> tuple[Step, int, Step]:
        """Of several matches of one table, the one with the least doubt is taken."""
        steps = [self.steps.get(role.name, Step.OPEN) for role in self.roles if role.needed]
        if self.missing:  # the error should be about the kind of table that the headings show
            return Step.OPEN, len(self.missing), min(steps)
        return max(steps, default=Step.HEADING), 0, Step.CHOSEN


class Candidates:
    """The columns of a sheet, as they are if the row `header` heads the rows `body`."""

    def __init__(self, sheet: Sheet, header: Row | None, body: Sequence[Row]) -> None:
        self.sheet, self.header, self.body = sheet, header, body
        self.headings = header.cells if header else [""] * sheet.width
        self._bare = [*map(bare, self.headings)]
        self._sample = body[:: 1 + len(body) // _SAMPLE]

    def match(self, roles: Sequence[Role], choices: ColumnChoices) -> Match:
        """`choices` are under the roles' main names."""
        match = self._match(roles, choices)
        if match.missing:
            # A heading such as "number" suits the names, but may stand over the only numbers.
            unheaded = [_by_cells_only(role) for role in roles]
            second = self._match(unheaded, choices)
            if not second.missing:
                return replace(second, roles=roles)
        return match

    def _match(self, roles: Sequence[Role], choices: ColumnChoices) -> Match:
        match = Match(roles)
        for role in roles:
            if role.name in choices:
                self._take_chosen(match, role, choices[role.name])
        searches = [
            (Step.HEADING, self._by_heading),
            (Step.WORD, self._by_word),
            (Step.CELLS, self._by_cells),
            (Step.CELLS, self._by_cells),  # a later role may have taken one of two rivals
        ]
        for step, search in searches:
            for role in roles:
                if role.name in match.steps:
                    continue
                free = [at for at in range(self.sheet.width) if at not in match.places.values()]
                found = search(role, free, roles)
                if len(found) == 1:
                    match.places[role.name], match.steps[role.name] = found[0], step
                elif found:
                    match.rivals.setdefault(role.name, found)
        return match

    def _take_chosen(self, match: Match, role: Role, wanted: str | int | None) -> None:
        place = self.chosen(role.name, wanted)
        if place is None and role.needed:
            raise InputError(
                f"{argument('columns')}: the table cannot do without a column for {role.name!r}"
            )
        for other, taken in match.places.items():
            if taken == place:
                raise InputError(
                    f"{argument('columns')}: {self.sheet.column_name(taken)} cannot be both "
                    f"{other!r} and "
                    f"{role.name!r}"
                )
        match.steps[role.name] = Step.CHOSEN
        if place is not None:
            match.places[role.name] = place

    def chosen(self, role: str, wanted: str | int | None) -> int | None:
        """The column that the user names for a role; None if the user wants none."""
        if wanted is None:
            return None
        found = self.headed(wanted) if isinstance(wanted, str) else []
        if not found and str(wanted).lower() == "none":
            return None
        if not found:
            found = [
                at for at, place in enumerate(self.sheet.columns) if str(place + 1) == str(wanted)
            ]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"the header has {len(found)} columns named {wanted!r}: give the number of one, "
                f"as in {argument('columns', {role: self.sheet.columns[found[0]] + 1})}"
            )
        asked = f"named {wanted[:40]!r}" if isinstance(wanted, str) else wanted
        raise InputError(f"there is no column {asked} for the role {role!r}, only {self.listing()}")

    def headed(self, heading: str) -> list[int]:
        """The columns with just this heading, or else with one that differs in case and spaces."""
        exact = [at for at, cell in enumerate(self.headings) if cell == heading]
        return exact or [at for at, cell in enumerate(self._bare) if cell == bare(heading)]

    def listing(self) -> str:
        """Each column's number, with its heading or first cell."""
        names = [self.sheet.column_name(at) for at in range(min(self.sheet.width, _MOST_LISTED))]
        return ", ".join(names) + (" and more" if self.sheet.width > _MOST_LISTED else "")

    def _by_heading(self, role: Role, free: list[int], _: Sequence[Role]) -> list[int]:
        groups = [[at for at in free if self._bare[at] == heading] for heading in role.usual]
        for group in groups:
            if fitting := [at for at in group if self._suits(role, at)]:
                return fitting
        # A needed column is taken whatever it holds, so that the error can name the bad cell.
        return next(filter(None, groups), []) if role.needed else []

    def _by_word(self, role: Role, free: list[int], roles: Sequence[Role]) -> list[int]:
        found = []
        for at in free:
            if "rank" in words_of(self.headings[at]):  # a rank of scores is no score
                continue
            # "Defender covered" belongs to the role that has both words, not to "covered".
            longest = max(other.words_in(self.headings[at]) for other in roles)
            if 0 < role.words_in(self.headings[at]) == longest and self._suits(role, at):
                found.append(at)
        return [at for at in found if role.holds != "names" or self._holds("names", at)]

    def _by_cells(self, role: Role, free: list[int], _: Sequence[Role]) -> list[int]:
        if role.holds is None or not (role.needed or role.holds == "names"):
            return []
        fitting = [at for at in free if self._holds(role.holds, at) and self._suits(role, at)]
        has_index = 0 in free and self._is_index()
        if not role.needed:  # any names are better than none
            own = [at for at in fitting if self.header is None or self._differs_by_row(at)]
            return own[:1] or ([0] if has_index else [])
        is_marked = self.header is not None and is_label_corner(self.headings[0])
        if has_index and (len(fitting) > 1 or (is_marked and self.sheet.width > 1)):
            fitting = [at for at in fitting if at != 0]
        if role.holds == "numbers":
            # A column with gaps or of ids is the last resort.
            better = [at for at in fitting if self._is_complete(at) and not self._is_id(at)]
            return better or fitting
        return fitting

    def _suits(self, role: Role, column: int) -> bool:
        """Under a usual heading, a name or a group may be a number too."""
        if role.holds == "numbers" and not self._holds("numbers", column):
            return False
        return role.fits is None or role.fits([row.cells[column] for row in self.body])

    def _holds(self, kind: str, column: int) -> bool:
        """By most of the cells, so that one slip gets an error and does not hide the column."""
        cells = [row.cells[column] for row in self._sample if row.cells[column]]
        if kind == "groups":
            return 1 < len(set(cells)) <= len(cells) / 2
        numbers, blanks = sum(map(is_number, cells)), sum(map(is_dash, cells))
        are_numbers = numbers > 0 and 2 * numbers >= len(cells) - blanks
        return are_numbers if kind == "numbers" else bool(cells) and not are_numbers

    def _is_complete(self, column: int) -> bool:
        return all(row.cells[column] for row in self.body)

    def _is_id(self, column: int) -> bool:
        return self._bare[column] == "id"

    def _differs_by_row(self, column: int) -> bool:
        return len({row.cells[column] for row in self.body}) == len(self.body)

    def _is_index(self) -> bool:
        """Whether the first column only numbers the rows."""
        if not self._holds("numbers", 0):
            return False
        if self.header is not None and is_label_corner(self.headings[0]):
            return True
        # A row of totals has no number. Under a heading that we do not know, they may be values.
        cells = [row.cells[0] for row in self.body[:_SAMPLE] if is_number(row.cells[0])]
        return is_numbering(cells, in_order=self.header is not None)


def _by_cells_only(role: Role) -> Role:
    """An optional column of names, without the headings by which it is found."""
    if role.needed or role.holds != "names":
        return role
    return replace(role, headings=(), words=())
