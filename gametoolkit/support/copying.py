"""Copies whose read-only arrays stay read-only."""

from collections.abc import Callable
from typing import Any, SupportsIndex


class KeepsReadOnly:
    """The base of a class whose read-only arrays are read-only in a deep copy or a pickle too.

    NumPy hands such an array back as writeable. An edit of it would then change some of the
    object's figures, and not those that were worked out from it before.
    """

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        import numpy as np  # late, since --help loads this file

        recipe = super().__reduce_ex__(protocol)
        arrays = [value for value in vars(self).values() if isinstance(value, np.ndarray)]
        locked = [array for array in arrays if not array.flags.writeable]
        if not locked or isinstance(recipe, str):
            return recipe
        make, arguments, *state = recipe
        # Each array is copied only once, so the state gets the very ones that are locked.
        return _lock_and_make, (locked, make, arguments), *state


def _lock_and_make(arrays: list[Any], make: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    for array in arrays:
        array.setflags(write=False)
    return make(*arguments)
