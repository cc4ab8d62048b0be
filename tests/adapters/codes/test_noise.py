import numpy as np
import pytest

from gametoolkit_adapters.codes import distance_transitions
from gametoolkit_adapters.codes.channel import log_landing_within
from gametoolkit_adapters.codes.noise import SteadyNoise

from brute_force import all_words


def tally(length, size, chance_of):
    """[m, j]: the chance that an error pattern takes a word of weight m to weight j."""
    errors = all_words(length, size)
    chances = chance_of(np.count_nonzero(errors, axis=1))
    moved = [(errors + (np.arange(length) < weight)) % size for weight in range(length + 1)]
    return np.array(
        [np.bincount(np.count_nonzero(each, axis=1), chances, length + 1) for each in moved]
    )


@pytest.mark.parametrize("noise", [0, 0.07, 0.8, 1])
@pytest.mark.parametrize(("length", "size"), [(6, 2), (4, 5), (1, 3)])
def test_rho_matches_a_sum_over_all_error_patterns(length, size, noise):
    expected = tally(
        length, size, lambda wrong: (1 - noise) ** (length - wrong) * (noise / (size - 1)) ** wrong
    )
    assert distance_transitions(length, size, noise) == pytest.approx(expected, rel=1e-12, abs=0)
    for radius in range(length):
        failures = SteadyNoise(noise).failure_probabilities(length, size, radius)
        assert failures == pytest.approx(expected[:, radius + 1 :].sum(axis=1), rel=1e-12, abs=0)


@pytest.mark.parametrize("size", [2, 3])
def test_landing_after_a_fixed_number_of_errors(size):
    for errors in range(1, 7):
        expected = tally(
            6, size, lambda wrong, errors=errors: (wrong == errors) / (wrong == errors).sum()
        )
        found = np.exp(log_landing_within(6, size, errors, 2))
        assert found == pytest.approx(expected[:, :3].sum(axis=1))


def test_monte_carlo_is_seeded_and_close():
    first, again, other = (
        distance_transitions(7, 8, 0.1, trials=50_000, seed=seed) for seed in (1, 1, 2)
    )
    assert (first == again).all()
    assert (first != other).any()
    assert first == pytest.approx(distance_transitions(7, 8, 0.1), abs=0.01)
