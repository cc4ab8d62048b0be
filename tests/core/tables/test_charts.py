import pytest

from gametoolkit import InputError, read_game

from harness import error_of, json_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CHART = [[50, 60, 30], [40, 50, 65], [70, 35, 50]]


def chart(cell, diagonal=None, extra=("", "", "", "")):
    lines = [f"{extra[0]},A,B,C"]
    for at, row in enumerate(CHART):
        cells = [cell.format(won, 100 - won) for won in row]
        cells[at] = cells[at] if diagonal is None else diagonal
        lines.append(f"{'ABC'[at]}{extra[at + 1]},{','.join(cells)}")
    return "\n".join(["Season 3", *lines])


@pytest.mark.parametrize("diagonal", [None, "", "-", "—", "x"])
@pytest.mark.parametrize("cell", ["{}", "{}-{}", "{}/{}", "{} : {}", "{}%–{}%", '"({}, {})"'])
def test_matchup_charts(cell, diagonal, saved, recwarn):
    game = read_game(saved(chart(cell, diagonal)))
    notes = " ".join(str(each.message) for each in recwarn)
    assert (game.payoffs.tolist(), game.row_labels) == (CHART, game.column_labels)
    assert ("diagonal" in notes, "pair" in notes) == (diagonal is not None, cell != "{}")


def test_what_only_resembles_a_chart(saved):
    assert read_game(saved("1/3,3/1\n3/1,1/3")).payoffs.max() == 3
    assert read_game(saved(",0-5,6-10\n1-2,3,1/3\n3-4,-2,1/4")).row_labels == ("1-2", "3-4")
    for content, cause in [
        (chart("{}", "").replace("65", "66"), "row 3, column 2: the cell is empty"),
        (chart("{}-{}").replace("65-", "66-"), "not constant-sum"),
        (chart("{}", "oops"), "'oops'"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_game(saved(content))


def test_a_column_beside_a_chart_is_asked_about(saved):
    path = saved(chart("{}", extra=("Deck,Rating", ",1500", ",1420", ",1610")))
    assert "'Rating') the table is a matchup chart" in error_of("solve", path)
    assert json_of("solve", path, "--margins")["shape"] == [3, 3]
    assert json_of("solve", path, "--no-margins")["shape"] == [3, 4]


def test_a_long_table_with_several_columns_of_numbers(saved):
    pairs = [(a, b) for a in range(3) for b in range(3) if a != b]
    lines = [f"{'ABC'[a]},{'ABC'[b]},{a + b},{CHART[a][b]},7" for a, b in pairs]
    path = saved("\n".join(["us,them,matches,win rate,week", *lines]))
    assert "--payoff" in error_of("solve", path)
    assert read_game(path, payoff="Win rate").payoffs.tolist() == CHART
    assert "column named 'wins'" in error_of("solve", path, "--payoff wins")


def test_a_sum_that_is_constant_up_to_rounding(saved):
    nfg = 'NFG 1 R "" { "a" "b" } { 2 1 } 0.30000000000000004 0.7 0.5 '
    found = json_of("solve", saved(nfg + "0.5"))
    assert (found["value"], "rounding" in found["notes"][0]) == (0.5, True)
    assert "not constant-sum" in error_of("solve", saved(nfg + "0.50000000001"))


@pytest.mark.parametrize(
    ("content", "payoffs"),
    [
        (",a,b\nx,0,2/4\ny,1,1/5", [[0, 0.5], [1, 0.2]]),
        ("3,2/4\n1,1/5", [[3, 0.5], [1, 0.2]]),
        ("x,2/4,1\ny,3/3,1/5", [[0.5, 1], [1, 0.2]]),
        (",1,2\n1,3/3,2/4\n2,4/2,3/3", [[3, 2], [4, 3]]),
    ],
)
def test_a_table_holds_scores_only_if_every_cell_is_one(content, payoffs, saved):
    assert read_game(saved(content)).payoffs.tolist() == payoffs
