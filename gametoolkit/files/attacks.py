"""Detection games in tables: a row per attack, and one named benign."""

from ..detection import DetectionGame
from ..errors import InputError
from ..kit.inputs import PathLike, reading
from ..kit.tables.dialect import Dialect
from ..kit.tables.sheet import Sheet, label


def read_detection_game(
    path: PathLike,
    *,
    miss_cost: float,
    false_alarm_cost: float | None = None,
    max_false_alarm: float | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> DetectionGame:
    """Read a table with the columns `attack`, `reward` and one per observation.

    >>> game = read_detection_game("examples/intrusion.csv", miss_cost=100, max_false_alarm=0.01)
    >>> game.attack_labels[0], round(game.solve().false_alarm, 6)
    ('1 probe', 0.01)
    """
    with reading(path, encoding) as file:
        sheet = Sheet(file.text, Dialect(encoding, delimiter, decimal))
        header, *body = sheet.rows
        name, reward = sheet.column("attack"), sheet.column("reward")
        observations = [column for column in range(sheet.width) if column not in (name, reward)]
        if not observations:
            raise InputError("the table needs a column for each observation, and has none")
        for column in observations:
            if not header.cells[column]:
                raise InputError(f"{sheet.place(header, column)}: the observation has no name")
        benign = [row for row in body if row.cells[name].lower() == "benign"]
        attacks = [row for row in body if row.cells[name].lower() != "benign"]
        if len(benign) != 1:
            raise InputError(f"the table needs one row named 'benign', and has {len(benign)}")
        if not attacks:
            raise InputError("the table has no attack, only the row 'benign'")
        rewards = [sheet.number(row, reward) for row in attacks]
        *rows, benign_row = (
            [sheet.number(row, column) for column in observations] for row in attacks + benign
        )
    return DetectionGame(
        rewards,
        rows,
        benign_row,
        miss_cost=miss_cost,
        false_alarm_cost=false_alarm_cost,
        max_false_alarm=max_false_alarm,
        attack_labels=[label(row.cells[name]) for row in attacks],
        observation_labels=[label(header.cells[column]) for column in observations],
    )
