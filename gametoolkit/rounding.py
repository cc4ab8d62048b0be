"""Take a solver's rounding errors out of an answer that is right but for them."""

import numpy as np

from .support.checks import Array, Floats

_LARGEST_NUDGE = 1e-10  # of a probability
_TIED = 1e-9  # of the payoffs that a reply meets


def typical_size(payoffs: Array) -> float:
    """Of those that are not zero. A few huge ones do not move it."""
    sizes = np.abs(payoffs[payoffs != 0])
    return float(np.median(sizes)) if sizes.size else 0.0


def finest_step(payoffs: Floats, centre: float) -> float:
    """The least that can be left when two payoffs, measured from `centre`, cancel."""
    sizes = np.unique(np.abs(payoffs))
    steps = np.diff(sizes)
    is_real = steps > 4 * np.finfo(float).eps * (abs(centre) + sizes[1:])
    return float(steps.min(where=is_real, initial=steps[0]))


def nudged(payoffs: Floats, rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """The nearest strategies against which the nearly best replies are tied to the last digit."""
    rows, columns = (np.where(mix > _LARGEST_NUDGE, mix, 0) for mix in (rows, columns))
    rows, columns = rows / rows.sum(), columns / columns.sum()
    excess = payoffs - rows @ payoffs @ columns
    return _levelled(-excess.T, rows), _levelled(excess, columns)


def _levelled(excess: Floats, mix: Floats) -> Floats:
    """`excess[reply, action]` is what a reply earns beyond the value."""
    used = np.flatnonzero(mix)
    terms = excess[:, used] * mix[used]
    sizes = np.abs(terms).sum(axis=1)
    tied = terms.sum(axis=1) > -_TIED * sizes
    equations = np.vstack([terms[tied] / sizes[tied, None], mix[used]])
    errors = np.append(equations[:-1].sum(axis=1), 0)
    found = mix.copy()
    found[used] -= mix[used] * np.linalg.lstsq(equations, errors, rcond=_TIED)[0]
    return found if np.abs(found - mix).max() <= _LARGEST_NUDGE else mix
