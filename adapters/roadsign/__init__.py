"""The game of "Reliable Smart Road Signs": relaxed, exact and certified."""

from typing import TYPE_CHECKING

from gametoolkit._lazy import lazy_exports

if TYPE_CHECKING:
    from .assumptions import Assumptions, check_assumptions
    from .attacker import Attack, RelaxedAttack
    from .comparison import Gap, gap, sweep
    from .detector import Detector, Verdict
    from .exact import quotient_game
    from .game import RoadSignGame, Weights
    from .models import TradeoffPoint, rule_cost, solve, tradeoff
    from .paper import PaperTables, paper_tables
    from .relaxed import Relaxation
    from .simulation import Simulation, simulate
    from .solution import RoadSignSolution
    from .symbol import SymbolSolution, solve_symbol
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            ".assumptions": ["Assumptions", "check_assumptions"],
            ".attacker": ["Attack", "RelaxedAttack"],
            ".comparison": ["Gap", "gap", "sweep"],
            ".detector": ["Detector", "Verdict"],
            ".exact": ["quotient_game"],
            ".game": ["RoadSignGame", "Weights"],
            ".models": ["TradeoffPoint", "rule_cost", "solve", "tradeoff"],
            ".paper": ["PaperTables", "paper_tables"],
            ".relaxed": ["Relaxation"],
            ".simulation": ["Simulation", "simulate"],
            ".solution": ["RoadSignSolution"],
            ".symbol": ["SymbolSolution", "solve_symbol"],
        },
    )

__all__ = [
    "Assumptions",
    "Attack",
    "Detector",
    "Gap",
    "PaperTables",
    "Relaxation",
    "RelaxedAttack",
    "RoadSignGame",
    "RoadSignSolution",
    "Simulation",
    "SymbolSolution",
    "TradeoffPoint",
    "Verdict",
    "Weights",
    "check_assumptions",
    "gap",
    "paper_tables",
    "quotient_game",
    "rule_cost",
    "simulate",
    "solve",
    "solve_symbol",
    "sweep",
    "tradeoff",
]
