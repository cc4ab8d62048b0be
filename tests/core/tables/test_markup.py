from gametoolkit import MatrixGame, read_game, write_game
from gametoolkit.kit import Table, write_table


def test_markdown_reads_back_whole(tmp_path):
    rows = ["a|b", "*bold*", "<img src=x>", "$x$", "[7,3,5]_8", "back\\slash"]
    game = MatrixGame(
        [["1/3", 1234.56789012], [-2, 1e-9], *[[5, 7], [3, 1]] * 2], rows, ["x_1", "&amp;"]
    )
    write_game(game, tmp_path / "game.md")
    again = read_game(tmp_path / "game.md")
    assert (again.row_labels, again.column_labels) == (game.row_labels, game.column_labels)
    assert (again.exact_payoffs == game.exact_payoffs).all()
    assert "\\<img src=x\\>" in (tmp_path / "game.md").read_text()


def test_latex_is_escaped_and_compared_columns_share_their_decimals(tmp_path):
    rows = [["[7,3,5]_8", 154.681, 154.684], ["\\input{x} 5% & γ3", 2000.0, None]]
    write_table(tmp_path / "t.tex", Table(["code", "a", "b"], rows, 1, compared=["a", "b"]))
    assert (tmp_path / "t.tex").read_text().splitlines()[:-1] == [
        r"\begin{tabular}{lrr}",
        r"\hline",
        r"code & a & b \\",
        r"\hline",
        r"{[}7,3,5{]}\_8 & 154.681 & 154.684 \\",
        r"\textbackslash{}input\{x\} 5\% \& $\gamma$3 & 2,000.000 &  \\",
        r"\hline",
        r"\end{tabular}",
    ]
