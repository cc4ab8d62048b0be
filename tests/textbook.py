"""Textbook games with small whole payoffs and many ties. The benchmarks use them too."""

from itertools import combinations, product

import numpy as np

from gametoolkit_adapters import classic


def table(payoff, rows, columns=None):
    rows = list(rows)
    columns = rows if columns is None else list(columns)
    return np.array([[payoff(row, column) for column in columns] for row in rows], dtype=int)


def blotto(troops, enemy_troops, fields):
    return classic.blotto(troops, enemy_troops, fields).entries


def morra(fingers):
    """Each shows some fingers and guesses the other's. A lone right guess wins all that show."""

    def payoff(mine, theirs):
        return (mine[0] + theirs[0]) * ((mine[1] == theirs[0]) - (theirs[1] == mine[0]))

    return table(payoff, product(range(1, fingers + 1), repeat=2))


def tournament(players):
    strength = np.random.default_rng(players).random((players, players))
    return np.sign(strength - strength.T).astype(int)


def patrol(stops, steps, stay):
    """A walk round a ring wins if it passes the attacked stop while the attack lasts."""
    moves = product(range(stops), *[(-1, 0, 1)] * (steps - 1))
    walks = [(np.cumsum(each) % stops).tolist() for each in moves]
    attacks = product(range(stops), range(steps - stay + 1))
    return table(lambda walk, attack: attack[0] in walk[attack[1] :][:stay], walks, attacks)


def poker(cards):
    """A plan says on which cards the first player bets, or the second calls."""
    plans = np.array([*product((0, 1), repeat=cards)])
    payoffs = 0
    for mine, theirs in product(range(cards), repeat=2):
        if wins := np.sign(mine - theirs):
            after_a_bet = np.where(plans[:, theirs], 2 * wins, 1)
            payoffs = payoffs + np.where(plans[:, [mine]], after_a_bet, wins)
    return payoffs


def overlap(items, searched, hidden):
    """The rows win if the two chosen sets meet."""
    rows, columns = (map(set, combinations(range(items), size)) for size in (searched, hidden))
    return table(lambda row, column: bool(row & column), rows, columns)


def silverman(numbers, ratio, penalty):
    """The larger number wins 1, unless it is `ratio` times the other: then it pays a penalty."""

    def payoff(mine, theirs):
        stake = -penalty if max(mine, theirs) >= ratio * min(mine, theirs) else 1
        return stake * ((mine > theirs) - (mine < theirs))

    return table(payoff, range(1, numbers + 1))


def sparse(size):
    return np.identity(size, int) + np.random.default_rng(size).binomial(1, 8 / size, (size, size))


# Each family, with the arguments of a small game and of one with up to 1,000 actions a side.
FAMILIES = {
    "Blotto": (blotto, (5, 5, 3), (43, 43, 3)),
    "Blotto on two fields": (blotto, (8, 7, 2), (999, 998, 2)),
    "majority Blotto": (lambda *sizes: np.sign(blotto(*sizes)), (5, 4, 3), (16, 16, 4)),
    "Morra": (morra, (5,), (31,)),
    "tournament": (tournament, (21,), (1000,)),
    "patrol": (patrol, (5, 3, 2), (12, 5, 2)),
    "poker": (poker, (4,), (9,)),
    "overlap": (overlap, (6, 2, 3), (14, 4, 3)),
    "Silverman": (silverman, (24, 3, 2), (1000, 3, 2)),
    "sparse": (sparse, (20,), (1000,)),
}


def noisy_copies(size, noise, seed):
    """Each action of a random game about twice, and every payoff then changed a little."""
    generator = np.random.default_rng(seed)
    rows, columns = generator.integers(0, size // 2, (2, size))
    copies = generator.random((size // 2, size // 2))[np.ix_(rows, columns)]
    return copies + noise * generator.normal(size=(size, size))


def win_rates(agents, kinds, decimals, generator):
    """Agents of a few kinds, with a third of their results off by one in the last decimal."""
    unit = 10**decimals
    leads = np.triu(generator.integers(-0.45 * unit, 0.45 * unit, (kinds, kinds)), 1)
    kind = generator.integers(0, kinds, agents)
    errors = np.triu(generator.choice([-1, 0, 1], (agents, agents), p=[1 / 6, 4 / 6, 1 / 6]), 1)
    leads = leads[np.ix_(kind, kind)] + errors
    return (unit // 2 + leads - leads.T) / unit
