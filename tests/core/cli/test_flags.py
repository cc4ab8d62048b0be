"""The library names parameters, and a command shows them as its flags."""

import ast
import re
from typing import Annotated

import pytest
import typer

from gametoolkit import InputError, read_game
from gametoolkit.cli import _build
from gametoolkit.cli.wrapping import as_command
from gametoolkit.kit import Dialect, Summary, argument

from harness import ROOT, text_of

# These write or read a command line on purpose: a file's record, and a setting to paste.
HANDLES_COMMAND_LINES = {"ledger.py", "counterexamples.py"}


def library_nodes():
    """Each file outside the commands, with the nodes of its syntax tree."""
    for path in [*ROOT.glob("gametoolkit/**/*.py"), *ROOT.glob("adapters/**/*.py")]:
        source = path.read_text("utf-8")
        is_command = {"cli", "commands", "commands.py"} & set(path.relative_to(ROOT).parts)
        if not is_command and "import typer" not in source:
            yield path, list(ast.walk(ast.parse(source)))


def options_of(command):
    yield from command.params
    for subcommand in getattr(command, "commands", {}).values():
        yield from options_of(subcommand)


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


def test_no_text_of_the_library_spells_a_flag():
    spelled = []
    for path, nodes in library_nodes():
        docstrings = [node.value for node in nodes if isinstance(node, ast.Expr)]
        for node in nodes:
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and re.search(r"(?<![\w-])--[a-z]", node.value) and node not in docstrings:
                spelled.append(path.name)
    assert set(spelled) == HANDLES_COMMAND_LINES


def test_each_argument_that_the_library_names_is_an_option_of_some_command():
    options = list(options_of(typer.main.get_command(_build(""))))
    known = {option.name for option in options}
    known |= {flag.lstrip("-").replace("-", "_") for option in options for flag in option.opts}
    named = {
        node.args[0].value
        for _, nodes in library_nodes()
        for node in nodes
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) == "argument"
        and isinstance(node.args[0], ast.Constant)
    }
    assert "max_false_alarm" in named
    assert named <= known


def test_a_note_on_the_encoding_names_the_parameter_or_the_flag(tmp_path):
    path = tmp_path / "game.csv"
    path.write_bytes(",gate,dock\ncafé,1,0\nbar,0,1\n".encode("cp1252"))
    with pytest.warns(UserWarning, match="use `encoding`"):
        read_game(path)
    assert "use --encoding." in text_of("solve", path)
