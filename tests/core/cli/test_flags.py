"""The library names parameters, and a command shows them as its flags."""

from typing import Annotated

import pytest
import typer

from gametoolkit import InputError
from gametoolkit.cli.wrapping import as_command
from gametoolkit.kit import Dialect, Summary, argument


@pytest.mark.parametrize(
    ("advised", "in_python", "as_flag"),
    [
        (["miss_cost"], "`miss_cost`", "--miss-cost"),
        (["header", True], "`header=True`", "--header"),
        (["row_labels", False], "`row_labels=False`", "--no-row-labels"),
        (["cells", "A1:B2"], "`cells='A1:B2'`", "--range A1:B2"),
        (["weights", (1, 0.5)], "`weights=(1, 0.5)`", "--weights 1,0.5"),
        (["radius", 1], "`radius=1`", "--radius 1"),
        (["picks", {"a": 1, "b": None}], "`picks={'a': 1, 'b': None}`", "--pick a=1 --pick b=none"),
    ],
)
def test_an_argument_is_spelled_for_its_reader(advised, in_python, as_flag, capsys):
    def advise(dialect: Dialect, picks: Annotated[str, typer.Option("-p", "--pick")] = ""):
        return Summary([argument(*advised)], {})

    app = typer.Typer()
    app.command()(as_command(advise))
    app([], standalone_mode=False)
    assert capsys.readouterr().out.strip() == as_flag
    assert argument(*advised) == in_python


def test_a_failed_command_leaves_the_spelling_as_it_was():
    def fail():
        raise InputError(f"give {argument('seed')}")

    with pytest.raises(InputError, match="give --seed"):
        as_command(fail)()
    assert argument("seed") == "`seed`"
