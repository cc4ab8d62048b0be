import csv
from fractions import Fraction
from pathlib import Path

import pytest

from gametoolkit import InputError, MatrixGame, read_detection_game, read_game, write_game
from gametoolkit.storage import inputs

from harness import error_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PAYOFFS = [[Fraction(3, 2), -2, 0], [Fraction(-1, 4), 1200, 7]]
LABELLED = ",Café,b,c\nup,1.5,-2,0\ndown,-0.25,1200,7\n"
BARE = "1.5,-2,0\n-0.25,1200,7\n"
SAME_TABLE = {
    "bare": BARE,
    "labelled": LABELLED,
    "header only": "a,b,c\n" + BARE,
    "row labels only": "up,1.5,-2,0\ndown,-0.25,1200,7",
    "named corner": "us \\ them" + LABELLED,
    "no corner, as R writes": LABELLED[1:],
    "numbered columns over text rows": ",1,2,3\nup,1.5,-2,0\ndown,-0.25,1200,7",
    "title": "My game\n" + LABELLED,
    "padded title and gaps": "My game,,,\n,,,\n" + LABELLED.replace("\n", "\n\n"),
    "title over bare numbers": "Game 3; final\n" + BARE,
    "title with a comma": "Patrols, week 3\n" + LABELLED,
    "title and date": "Report\nexported,2024\n\n" + LABELLED,
    "player above the header": ",Defender,,\n" + LABELLED,
    "footnote": LABELLED + "\nSource: a survey\n",
    "comment": "# made by hand, quickly\n" + BARE,
    "indented": ",,\n,1.5,-2,0,,\n,-0.25,1200,7,,\n",
    "byte-order mark": BARE.encode("utf-8-sig"),
    "utf-16": LABELLED.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": LABELLED.encode("utf-16-be"),
    "utf-32": LABELLED.encode("utf-32"),
    "windows-1252": LABELLED.replace("-", "–").encode("cp1252"),
    "carriage returns": LABELLED.replace("\n", "\r"),
    "windows line ends": LABELLED.replace("\n", "\r\n"),
    "decimal commas": "1,5;-2;0\n-0,25;1.200;7\n",
    "decimal commas under a title": "Spiel, neu\n;a;b;c\nx;1,5;-2;0\ny;-0,25;1 200;7\n",
    "quoted decimal commas": '"1,5",-2,0\n"-0,25",1200,7\n',
    "thousands": '1.5,-2,0\n-0.25,"1,200",7\n',
    "excel's sep line": "sep=|\n" + BARE.replace(",", "|"),
    "spaces": "  1.5   -2  0\n-0.25 1200  7\n",
    "fractions and minus signs": "3/2, −2, +0\n−1/4, 1.2e3, 7.\n",
    "accounting": "150%,(2),$0\n-$0.25,1200,7\n",
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_saved_forms_give_the_same_game(form, saved):
    assert read_game(saved(SAME_TABLE[form])).exact_payoffs.tolist() == PAYOFFS


@pytest.mark.parametrize(
    ("content", "shape"),
    [
        ("-7", (1, 1)),
        ("1,2,3", (1, 3)),
        ("1\n2\n", (2, 1)),
        (",a\nx,1\n", (1, 1)),
        ("Title\n1\n2", (2, 1)),
        ("Title\n1,2\n3,4", (2, 2)),
        ("Title\nx,1\ny,2", (2, 1)),
    ],
)
def test_narrow_tables(content, shape, saved):
    assert read_game(saved(content)).shape == shape


@pytest.mark.parametrize(
    ("content", "advice", "settings", "first_row"),
    [
        (
            ",4,1,3\n9,5,6,1\n1,7,8,1",
            "header=True",
            {"header": True, "row_labels": True},
            [5, 6, 1],
        ),
        ("us\\them,20,10,30\na,5,6,1\nb,7,8,1", "header=True", {"header": True}, [5, 6, 1]),
        ("x,1,2,3\na,5,6,7", "header=False", {"header": False}, [1, 2, 3]),
        ("id,a,b\n10,5,6\n30,7,8\n20,1,1", "row_labels=True", {"row_labels": True}, [5, 6]),
        ("a,b\n1,5\n2,6\n3,7", "row_labels=False", {"row_labels": False}, [1, 5]),
        ("1,234;5\n6;7", "decimal='comma'", {"decimal": "comma"}, [1.234, 5]),
        ("1.234;5\n6;7", "decimal='comma'", {"decimal": "comma"}, [1234, 5]),
    ],
)
def test_an_ambiguous_table_names_the_argument_that_settles_it(
    content, advice, settings, first_row, saved
):
    with pytest.raises(InputError, match=advice):
        read_game(saved(content))
    assert read_game(saved(content), **settings).payoffs[0].tolist() == first_row


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Title\n\n1,2\n3,x4", "row 4, column 2: 'x4'"),
        ("1,oops\n3,4", "row 1, column 2: 'oops'"),
        ("oops,2\n3,4", "row 1, column 1: 'oops'"),
        ("nan,1\nnan,2", "row 1, column 1: 'nan'"),
        ("1,2\n3,inf", "row 2, column 2: 'inf'"),
        ("1,2,3\n4,5", "row 2, column 3.*ragged"),
        ("1,2\n3,4,5", "row 1, column 3.*ragged"),
        ("1,,3\n4,5,6", "row 1, column 2: the cell is empty"),
        (',C,D\nC,"(3,3)","(0,5)"', "pairs of payoffs are not constant-sum"),
        ("3,-3;0\n0;1,-1", "pair of payoffs"),
        ("1,10²", "column 2"),
        ("1,1e999999999", "past the limit"),
        ("1,1e400", "past the limit"),
        ("1," + "9" * 5000, "past the limit"),
        ("a,b\n", "no numbers"),
        (" \n", "empty"),
        (",,\n,,\n", "empty"),
        (b"PK\x03\x04...", "no workbook, or a damaged one"),
    ],
)
def test_bad_tables_are_refused_by_cause(content, cause, saved):
    with pytest.raises(InputError, match=cause):
        read_game(saved(content))


def test_a_guessed_code_page_is_announced(saved):
    path = saved("верх,1\nниз,2".encode("cp1251"))
    with pytest.warns(UserWarning, match="`encoding`"):
        read_game(path)
    assert read_game(path, encoding="cp1251").row_labels == ("верх", "низ")


def test_oversized_files_are_refused(saved, monkeypatch):
    monkeypatch.setattr(inputs, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="past the limit"):
        read_game(saved(BARE))


@pytest.mark.parametrize("ending", ["csv", "tsv"])
def test_round_trip_with_awkward_labels(ending, tmp_path, generator):
    names = [
        "=1+1",
        "-x",
        "@a",
        "12",
        "1,5",
        'a "b"',
        "a;b",
        "'t",
        "#1",
        "# x",
        "// x",
        "日本",
        "two\nlines",
        "nan",
        "Total",
        "q=3",
        "id",
    ]
    for _ in range(200):
        rows, columns = generator.integers(1, 5, 2)
        payoffs = [
            [Fraction(*map(int, generator.integers([-5000, 1], [5000, 9]))) for _ in range(columns)]
            for _ in range(rows)
        ]
        game = MatrixGame(payoffs, generator.choice(names, rows), generator.choice(names, columns))
        write_game(game, path := tmp_path / f"game.{ending}")
        back = read_game(path)
        assert back.exact_payoffs.tolist() == payoffs
        assert (back.row_labels, back.column_labels) == (game.row_labels, game.column_labels)


def test_labels_cannot_become_formulas(tmp_path):
    write_game(MatrixGame([[-1]], ["=SUM(A1)"], ["+1"]), path := tmp_path / "game.csv")
    assert list(csv.reader(path.read_text().splitlines())) == [["", "'+1"], ["'=SUM(A1)", "-1"]]


def test_a_failed_write_leaves_the_old_file(saved, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    path = saved("old")
    monkeypatch.setattr(Path, "replace", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_game(MatrixGame([[1]]), path)
    assert [each.read_text() for each in path.parent.iterdir()] == ["old"]


def test_detection_tables_take_any_column_order_and_case(saved):
    path = saved("Logins\nlow;Reward;high;ATTACK\n0,9;;0,1;Benign\n20%;5;70%;loud\n")
    game = read_detection_game(path, miss_cost=1, false_alarm_cost=1)
    assert (game.attacks.tolist(), game.benign.tolist()) == ([[0.2, 0.7]], [0.9, 0.1])
    assert (game.attack_labels, game.observation_labels) == (("loud",), ("low", "high"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("attack,0,1\nbenign,1,0", "column named 'reward'"),
        ("attack,reward,0\na,1,1", "one row named 'benign', and has 0"),
        ("attack,reward,0\nbenign,,1", "no attack"),
        ("attack,reward\nbenign,\na,1", "each observation"),
        ("attack,reward,lo,hi\nbenign,,1,0\na,1,0.5,1.5", "row 'a', column 'hi'"),
        ("attack,reward,lo,hi\nbenign,,1,0\na,1,0.5,x", "row 3, column 4"),
    ],
)
def test_bad_detection_tables(content, cause, saved):
    with pytest.raises(InputError, match=cause):
        read_detection_game(saved(content), miss_cost=1, false_alarm_cost=1)


def test_numeric_row_labels_under_a_named_corner_ask_about_the_header(saved):
    path = saved("Price,10,20\n10,1,2\n20,3,0\n15,1,1")
    with pytest.raises(InputError, match="header=True"):
        read_game(path, row_labels=True)
    assert read_game(path, row_labels=True, header=True).shape == (3, 2)


@pytest.mark.parametrize(
    ("content", "in_python", "in_a_command"),
    [
        ("2021,2022\n3,-1\n-2,4", "`header=True` or `header=False`", "--header or --no-header"),
        ("2 2\n3 -1\n-2 4", "`cells='A2:B3'`", "--range A2:B3"),
        ("1,234;5\n6;7", "`decimal='comma'`", "--decimal comma"),
    ],
)
def test_advice_is_in_the_callers_words(content, in_python, in_a_command, saved):
    with pytest.raises(InputError, match=in_python):
        read_game(saved(content))
    assert in_a_command in error_of("solve", saved(content))
