"""Signs that a column only numbers or names the rows."""

import re
from collections.abc import Sequence

import numpy as np

INDEX_CORNER = re.compile(r"#|id|no\.|nr\.?|unnamed: ?\d+|\.\.\.1|.*(\\| vs).*", re.IGNORECASE)


def is_label_corner(cell: str) -> bool:
    """Say whether a table's top left cell shows that labels stand beside it and under it."""
    return not cell or bool(INDEX_CORNER.fullmatch(cell))


def is_numbering(cells: Sequence[str], *, in_order: bool) -> bool:
    """Say whether the cells are different whole numbers, as those of an index or of rooms are."""
    if not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return False
    if not in_order:
        return len(set(cells)) == len(cells) > 0
    steps = np.diff([int(cell) for cell in cells]).tolist()
    if len(steps) > 1:
        return bool(min(steps) > 0)
    return bool(steps == [1])  # two numbers may rise by chance
