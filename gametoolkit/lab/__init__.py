"""The lab for a matrix game. Python solves and checks it; the page only evaluates mixes."""

from importlib.resources import files

from ..errors import LimitError
from ..game import MatrixGame
from ..output.pages import write_page
from ..solution import Solution
from ..storage.inputs import PathLike

MAX_ACTIONS = 30


def require_small(game: MatrixGame) -> None:
    if max(game.shape) > MAX_ACTIONS:
        rows, columns = game.shape
        raise LimitError(
            f"the lab takes up to {MAX_ACTIONS} actions a side, and this game is {rows} x "
            f"{columns}: make it smaller, or leave out --lab"
        )


def write_lab(solution: Solution, path: PathLike, *, rows_minimize: bool = False) -> None:
    game, sign = solution.game, -1 if rows_minimize else 1
    sides = (
        ("rows", game.row_labels, solution.row_strategy, sign),
        ("columns", game.column_labels, solution.column_strategy, -sign),
    )
    data = {
        "payoffs": game.payoffs.tolist(),
        "value": float(solution.value),
        "sides": [
            {"name": name, "labels": labels, "best": [*map(float, best)], "sign": wins}
            for name, labels, best, wins in sides
        ],
    }
    body, style, script = (
        files(__package__).joinpath(f"lab.{kind}").read_text("utf-8")
        for kind in ("html", "css", "js")
    )
    title = f"Lab: {game.title or 'a zero-sum game'}"
    write_page(path, title, body, style=style, script=script, data=data)
