"""The game of "Reliable Smart Road Signs": relaxed, exact and certified."""

from typing import TYPE_CHECKING

from gametoolkit._lazy import lazy_exports

if TYPE_CHECKING:
    from .attackers.base import Attack, RelaxedAttack
    from .attackers.exact import quotient_game
    from .attackers.relaxed import Relaxation
    from .deploy.detector import Detector, Verdict
    from .deploy.simulation import Simulation, simulate
    from .game import RoadSignGame, Weights
    from .solution import RoadSignSolution
    from .solving import TradeoffPoint, rule_cost, solve, tradeoff
    from .studies.assumptions import Assumptions, check_assumptions
    from .studies.gap import Gap, gap, sweep
    from .studies.paper import PaperTables, paper_tables
    from .symbol import SymbolSolution, solve_symbol
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            ".studies.assumptions": ["Assumptions", "check_assumptions"],
            ".attackers.base": ["Attack", "RelaxedAttack"],
            ".studies.gap": ["Gap", "gap", "sweep"],
            ".deploy.detector": ["Detector", "Verdict"],
            ".attackers.exact": ["quotient_game"],
            ".game": ["RoadSignGame", "Weights"],
            ".solving": ["TradeoffPoint", "rule_cost", "solve", "tradeoff"],
            ".studies.paper": ["PaperTables", "paper_tables"],
            ".attackers.relaxed": ["Relaxation"],
            ".deploy.simulation": ["Simulation", "simulate"],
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
