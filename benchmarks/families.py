"""Games of many shapes, of about size × size payoffs."""

import numpy as np


def families(size, seed=1):
    def random():
        return np.random.default_rng(seed)

    places = np.linspace(0, 1, size)
    offsets = np.subtract.outer(places, places)
    normal, factors = random().normal(size=(size, size)), random()
    return {
        "uniform": random().random((size, size)),
        "skew": normal - normal.T,
        "low_rank": factors.normal(size=(size, 5)) @ factors.normal(size=(5, size)),
        "coverage": (1 + random().random((size, 1))) * (1 - np.eye(size)),
        "gauss": np.exp(-np.square(offsets / 0.05)),
        "cauchy": 1 / (1 + np.square(offsets / 0.1)),
        "duel": offsets + np.sign(offsets) * np.outer(places, places),
        "sparse": (random().random((size, size)) < 0.02).astype(float),
        "wide": random().random((max(1, size // 10), 10 * size)),
    }
