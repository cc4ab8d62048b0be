"""What pandas prints. Each text is a copy of its output."""

import pytest

from gametoolkit import InputError, read_game

from harness import json_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NAMED = ("stay home", "go 2"), ("left", "far right")
PRINTED = {
    "plain": (
        "           left  far right\nstay home     3         -1\ngo 2         -2          4",
        NAMED,
    ),
    "named axes": (
        "theirs     left  far right\n"
        "ours                      \n"
        "stay home     3         -1\n"
        "go 2         -2          4",
        NAMED,
    ),
    "named columns": (
        "theirs     left  far right\nstay home     3         -1\ngo 2         -2          4",
        NAMED,
    ),
    "no index": (
        "       us  left  far right\nstay home     3         -1\n     go 2    -2          4",
        NAMED,
    ),
    "wrapped, at a prompt": (
        ">>> table\n"
        "           left  \\\nstay home     3   \ngo 2         -2   \n\n"
        "           far right  \nstay home         -1  \ngo 2               4  \n\n"
        "[2 rows x 2 columns]",
        NAMED,
    ),
    "default labels": ("   0  1\n0  3 -1\n1 -2  4", (("0", "1"), ("0", "1"))),
    "padded numbers": ("   5   15\nU   3  -1\nD  -2   4", (("U", "D"), ("5", "15"))),
}


@pytest.mark.parametrize("form", PRINTED)
def test_a_data_frame(form, saved):
    content, labels = PRINTED[form]
    game = read_game(saved(content))
    assert game.payoffs.tolist() == [[3, -1], [-2, 4]]
    assert (game.row_labels, game.column_labels) == labels


def test_a_series(saved):
    printed = "site\nold gate    10\ndock         6\nName: value, dtype: int64"
    found = json_of("classic coverage", saved(printed))
    assert (found["targets"], found["value"]) == (["old gate", "dock"], pytest.approx(3.75))


def test_a_shortened_printout_is_refused(saved):
    with pytest.raises(InputError, match="to_csv"):
        read_game(saved("    0  ...  9\n0   3  ...  1\n.. ..  ... ..\n99  2  ...  4"))


@pytest.mark.parametrize(
    "content",
    [
        " 3  -1\n-2   4",
        "a 3  -1\nbb -2 4",
        "LL   RR\nU 3  -1\nD -2  4",
        "Title\n 3  -1\n-2   4",
        " 3,  -1\n-2,   4",
    ],
)
def test_other_aligned_text_is_left_alone(content, saved):
    assert read_game(saved(content)).payoffs.tolist() == [[3, -1], [-2, 4]]
