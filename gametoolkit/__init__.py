"""Zero-sum security games with checked equilibria."""

from typing import TYPE_CHECKING

from ._lazy import lazy_exports

if TYPE_CHECKING:
    from .detection import DetectionGame, DetectionSolution
    from .errors import GameToolkitError, InputError, LimitError, MissingExtraError, SolverError
    from .files.attacks import read_detection_game
    from .files.games import read_game, write_game
    from .game import MatrixGame
    from .oracle import OracleStep, Response, double_oracle
    from .solution import Solution
    from .solvers import solve
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            ".detection": ["DetectionGame", "DetectionSolution"],
            ".errors": [
                "GameToolkitError",
                "InputError",
                "LimitError",
                "MissingExtraError",
                "SolverError",
            ],
            ".files.attacks": ["read_detection_game"],
            ".files.games": ["read_game", "write_game"],
            ".game": ["MatrixGame"],
            ".oracle": ["OracleStep", "Response", "double_oracle"],
            ".solution": ["Solution"],
            ".solvers": ["solve"],
        },
    )

__all__ = [
    "DetectionGame",
    "DetectionSolution",
    "GameToolkitError",
    "InputError",
    "LimitError",
    "MatrixGame",
    "MissingExtraError",
    "OracleStep",
    "Response",
    "Solution",
    "SolverError",
    "double_oracle",
    "read_detection_game",
    "read_game",
    "solve",
    "write_game",
]
