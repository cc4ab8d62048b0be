"""Detection games in tables: a row per attack, and one named benign."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from ..detection.counts import detection_from_counts
from ..detection.game import DetectionGame
from ..detection.sampling import CONFIDENCE
from ..detection.signals import BINS
from ..errors import InputError
from ..storage.inputs import PathLike, reading
from ..support.arguments import argument
from ..support.ledger import note
from ..tables.columns.binding import Binding, bind_columns
from ..tables.columns.roles import ColumnChoices, Role
from ..tables.dialect import Dialect
from ..tables.guessing.labels import drop_index, restore_corner
from ..tables.guessing.margins import Axis, find_margins
from ..tables.guessing.prose import drop_remarks, read_sheet
from ..tables.indexes import is_label_corner
from ..tables.sheet import Sheet
from ..tables.splitting.grid import Row
from .scores import SCORE_ROLES, game_of_scores

# Any column of numbers may be an observation, so only its heading shows the rewards.
_ATTACK_ROLES = [
    Role("attack", ["name"], words=["attack"], holds="names"),
    Role("reward", words=["reward"]),
]


def read_detection_game(
    path: PathLike,
    *,
    miss_cost: float,
    false_alarm_cost: float | None = None,
    max_false_alarm: float | None = None,
    rising: bool = False,
    reads: int = 1,
    ordered: bool | None = None,
    confidence: float = CONFIDENCE,
    benign: str | None = None,
    rewards: Mapping[str, float] | None = None,
    suspicious: str | None = None,
    bins: int = BINS,
    margins: bool | None = None,
    columns: ColumnChoices | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
) -> DetectionGame:
    """Read a table with the columns `attack`, `reward` and one per observation.

    Whole numbers above 1 are raw counts, for which see `detection_from_counts`. A table with the
    columns `label` and `score` goes to `detection_from_signals`, in so many `bins`. `benign` is
    then the label of benign rows, and `suspicious` says whether "high" or "low" scores are.
    `columns` gives the heading or the number of a role's column, as in {"score": "llr"}.

    >>> game = read_detection_game("examples/intrusion.csv", miss_cost=100, max_false_alarm=0.01)
    >>> game.attack_labels[0], round(game.solve().false_alarm, 6)
    ('1 probe', 0.01)
    """
    terms: dict[str, Any] = {
        "miss_cost": miss_cost,
        "false_alarm_cost": false_alarm_cost,
        "max_false_alarm": max_false_alarm,
        "rising": rising,
    }
    evidence: dict[str, Any] = {
        "ordered": ordered if reads == 1 else False,
        "confidence": confidence,
    }
    with reading(path, encoding) as file:
        table = _bound(
            read_sheet(file, Dialect(encoding, delimiter, decimal, sheet, cells)), columns
        )
        if "score" in table.places:
            terms |= evidence | {"bins": bins}
            scored = game_of_scores(table, benign, rewards or {}, suspicious, margins, **terms)
            return scored.repeated(reads)
        if benign or rewards or suspicious:
            raise InputError(
                f"{argument('benign')}, rewards and {argument('suspicious')} are for a table of "
                "scores"
            )
        gains, rows, labels = _attacks_and_benign(table, margins)
    build: Any = DetectionGame
    if max(map(sum, rows)) > 1 and all(each.denominator == 1 for row in rows for each in row):
        note("Read the entries as raw counts, each row divided by its own sum.")
        build = partial(detection_from_counts, **evidence)
    game: DetectionGame = build(gains, rows[:-1], rows[-1], **terms, **labels)
    return game.repeated(reads)


def _bound(sheet: Sheet, columns: ColumnChoices | None) -> Binding:
    """The table with the roles of attacks, or else with those of scores."""
    if not sheet.is_cut and not is_label_corner(sheet.rows[0].cells[0]):
        restore_corner(sheet)
    return bind_columns(sheet, _ATTACK_ROLES, SCORE_ROLES, columns=columns)


def _attacks_and_benign(
    bound: Binding, margins: bool | None
) -> tuple[list[Fraction], list[list[Fraction]], dict[str, list[str]]]:
    """The rewards, the rows with the benign one last, and the labels."""
    if bound.header is None:
        raise InputError("the table needs a header, which names the observations")
    table = bound.sheet
    name, reward = _drop_index_and_remarks(table, bound.places["attack"], bound.places["reward"])
    rows, observations = _rows_and_observations(table, name, reward, margins)
    benign = [row for row in rows if row.cells[name].lower() == "benign"]
    attacks = [row for row in rows if row.cells[name].lower() != "benign"]
    if len(benign) != 1:
        raise InputError(f"the table needs one row named 'benign', and has {len(benign)}")
    if not attacks:
        raise InputError("the table has no attack, only the row 'benign'")
    if table.is_number(benign[0], reward) and table.number(benign[0], reward):
        note(f"Ignored the reward in row {benign[0].line}: benign traffic earns none.")
    rewards = [table.number(row, reward) for row in attacks]
    numbers = [[table.number(row, at) for at in observations] for row in attacks + benign]
    labels = {
        "attack_labels": [table.text(row, name) for row in attacks],
        "observation_labels": [table.text(table.rows[0], at) for at in observations],
    }
    return rewards, numbers, labels


def _drop_index_and_remarks(table: Sheet, name: int, reward: int) -> tuple[int, int]:
    """Drop those columns, and return where the names and the rewards stand afterwards."""
    in_file = table.columns[name], table.columns[reward]
    if 0 not in (name, reward):
        drop_index(table)
    drop_remarks(table, keep=[table.columns.index(column) for column in in_file])
    return table.columns.index(in_file[0]), table.columns.index(in_file[1])


def _rows_and_observations(
    table: Sheet, name: int, reward: int, margins: bool | None
) -> tuple[list[Row], list[int]]:
    """Those that are left without margins."""
    header, *body = table.rows
    columns = [at for at in range(table.width) if at not in (name, reward)]
    if not columns:
        raise InputError("the table needs a column for each observation, and has none")
    down = Axis("row", [row.cells[name] for row in body], [row.line for row in body])
    across = Axis(
        "column", [header.cells[at] for at in columns], [table.columns[at] + 1 for at in columns]
    )
    margins = False if margins is None and table.is_cut else margins
    totals, sums = find_margins(table.numbers(body, columns), down, across, margins)
    columns = [column for at, column in enumerate(columns) if at not in sums]
    for column in columns:
        if not header.cells[column]:
            raise InputError(f"{table.place(header, column)}: the observation has no name")
    return [row for at, row in enumerate(body) if at not in totals], columns
