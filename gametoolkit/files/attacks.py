"""Detection games in tables: a row per attack, and one named benign."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from ..detection.game import DetectionGame
from ..detection.signals import BINS, CONFIDENCE, detection_from_counts
from ..errors import InputError
from ..kit.inputs import PathLike, reading
from ..kit.ledger import note
from ..kit.tables.dialect import Dialect
from ..kit.tables.guessing.labels import drop_index
from ..kit.tables.guessing.margins import Axis, find_margins
from ..kit.tables.guessing.prose import drop_remarks, read_sheet
from ..kit.tables.sheet import Sheet
from ..kit.tables.splitting.grid import Row
from .scores import game_of_scores, has_scores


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
        table = read_sheet(file, Dialect(encoding, delimiter, decimal, sheet, cells))
        if has_scores(table):
            terms |= evidence | {"bins": bins}
            return game_of_scores(table, benign, rewards or {}, suspicious, **terms).repeated(reads)
        if benign or rewards or suspicious:
            raise InputError("--benign, --reward and --suspicious are for a table of scores")
        gains, rows, labels = _attacks_and_benign(table, margins)
    build: Any = DetectionGame
    if max(map(sum, rows)) > 1 and all(each.denominator == 1 for row in rows for each in row):
        note("Read the entries as raw counts, each row divided by its own sum.")
        build = partial(detection_from_counts, **evidence)
    game: DetectionGame = build(gains, rows[:-1], rows[-1], **terms, **labels)
    return game.repeated(reads)


def _attacks_and_benign(
    table: Sheet, margins: bool | None
) -> tuple[list[Fraction], list[list[Fraction]], dict[str, list[str]]]:
    """The rewards, the rows with the benign one last, and the labels."""
    rows, observations = _rows_and_observations(table, margins)
    name, reward = table.column("attack"), table.column("reward")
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


def _rows_and_observations(table: Sheet, margins: bool | None) -> tuple[list[Row], list[int]]:
    """Those that are left without an index, remarks and margins."""
    drop_index(table)
    drop_remarks(table, keep=[table.column("attack"), table.column("reward")])
    (header, *body), name = table.rows, table.column("attack")
    columns = [at for at in range(table.width) if at not in (name, table.column("reward"))]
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
