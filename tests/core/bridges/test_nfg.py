from fractions import Fraction

import pytest

from gametoolkit import InputError, MatrixGame, read_game, write_game
from gametoolkit.bridges import nfg
from gametoolkit.game import from_form, to_form

HEAD = 'NFG 1 R "A \\"small\\" game" { "us" "them" } '
PAYOFF_FORM = HEAD + "{ 3 2 } 5 -5 -1 1 0 0 -2 2 3 -3 4 -4"
OUTCOME_FORM = (
    HEAD
    + '{ { "a" "b" } { "x {" "" } } "note"\n{ { "win" 3/2, -3/2 } { "" 0.25 -2.5e-1 } }\n1 0 0 2'
)


def parse_nfg(text):
    return from_form(nfg.parse_nfg(text))


def format_nfg(game):
    return nfg.format_nfg(to_form(game))


def test_the_first_players_strategy_varies_fastest():
    assert parse_nfg(PAYOFF_FORM).payoffs.tolist() == [[5, -2], [-1, 3], [0, 4]]


def test_the_outcome_form(saved):
    game = read_game(saved(OUTCOME_FORM.encode("utf-16"), "game.txt"))
    assert game.payoffs.tolist() == [[1.5, 0], [0, 0.25]]
    assert (game.title, game.column_labels) == ('A "small" game', ("x {", "2"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PAYOFF_FORM[:-3], "too short: expected 12 payoffs, found 11"),
        (PAYOFF_FORM + " 1", "too long"),
        (OUTCOME_FORM + " 1", "too long"),
        (OUTCOME_FORM[:-1] + "3", "line 3: outcome 3"),
        (HEAD + "{ 1 2 } 1 1 2 2", "not constant-sum"),
        ('NFG 1 R "" { "a" "b" "c" } { 1 1 1 } 0 0 0', "3 players"),
        (HEAD + "{ 99999 99999 } 0 0", "past the limit"),
        (HEAD + "{ 1 1 } 1e999999999 0", "past the limit"),
        (HEAD + "{ 0 1 }", "at least one strategy"),
        (HEAD + "{ 1 1 } nan 0", "not a finite number"),
        ('NFG 1 R "open', "never closed"),
        pytest.param('NFG 1 R "' + '\\"' * 200_000, "never closed", id="a long open string"),
        ("EFG 2 R", "expected 'NFG'"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_nfg(text)


def test_round_trip(generator, tmp_path):
    for _ in range(50):
        shape = generator.integers(1, 5, 2)
        payoffs = generator.normal(size=shape) * 10.0 ** generator.integers(-30, 30, shape)
        labels = [f'é "{row}" {{\\n' for row in range(shape[0])]
        game = MatrixGame(payoffs.astype(object), labels, title='" }')
        write_game(game, tmp_path / "game.nfg")
        back = read_game(tmp_path / "game.nfg")
        assert (back.exact_payoffs == game.exact_payoffs).all()
        assert (back.row_labels, back.title) == (game.row_labels, game.title)


def mutated(text, generator):
    pieces = ['"', "{", "}", "\\", ",", " ", "\n", "-", "0", "9" * 30, "e", "/", ".", "é", "٣", ""]
    for _ in range(generator.integers(1, 4)):
        at = generator.integers(len(text) + 1)
        text = text[:at] + generator.choice(pieces) + text[at + generator.integers(3) :]
    return text


def test_damaged_files_are_refused_or_read_consistently(generator):
    outcomes = set()
    for _ in range(3000):
        try:
            game = parse_nfg(mutated(generator.choice([PAYOFF_FORM, OUTCOME_FORM]), generator))
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert all(isinstance(entry, Fraction) for entry in game.exact_payoffs.flat)
            assert (parse_nfg(format_nfg(game)).exact_payoffs == game.exact_payoffs).all()
    assert outcomes == {"read", "refused"}
