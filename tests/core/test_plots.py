import matplotlib.pyplot as plt
import numpy as np
import pytest

from gametoolkit import InputError, MatrixGame, analysis, plots, solve


def test_the_heat_map_shows_payoffs_and_both_strategies():
    _, ax = plt.subplots()
    game = MatrixGame([[3, -1], [-2, 4]], ["$\\bad{$", "b"])
    assert plots.heat_map(solve(game, exact=True), ax) is ax
    ax.figure.canvas.draw()  # a label read as a formula would fail here
    assert (ax.images[0].get_array() == game.payoffs).all()
    above, beside = ax.child_axes
    assert above.containers[0].datavalues == pytest.approx([0.5, 0.5])
    assert beside.containers[0].datavalues == pytest.approx([0.6, 0.4])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_envelope_peaks_at_the_value(sign):
    payoffs = np.array([[4, -1, 2], [-2, 3, 1]])
    worst = plots.envelope(payoffs if sign > 0 else -payoffs.T).lines[-2].get_ydata()
    assert (sign * worst).max() == pytest.approx(1)


def test_convergence_draws_both_bounds():
    steps = list(analysis.fictitious_play([[3, -1], [-2, 4]], 30))
    upper, lower = plots.convergence(steps, label="play").lines
    assert list(upper.get_ydata()) == [step.upper for step in steps]
    assert list(lower.get_ydata()) == [step.lower for step in steps]


def test_refusals():
    with pytest.raises(InputError, match="two rows or two columns"):
        plots.envelope(np.eye(3))
    with pytest.raises(InputError, match="no steps"):
        plots.convergence([])
