"""What passes between a bridge and a game."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class StrategicForm(NamedTuple):
    """A two-player game as another tool holds it. Without `column_payoffs` it is zero-sum."""

    row_payoffs: Any
    column_payoffs: Any = None
    row_labels: Sequence[str] | None = None
    column_labels: Sequence[str] | None = None
    title: str = ""
