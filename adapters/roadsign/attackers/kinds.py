"""The one place where the kind of code decides how it is attacked."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from gametoolkit import InputError

from ...codes.classes.search import table_if_cheap
from ...codes.codebook import Codebook
from ...codes.compute import Compute
from ...codes.linear import LinearCode
from ..game import RoadSignGame
from .base import OracleAttacker
from .conditions import Conditions
from .effort import Effort
from .exact import ClassAttacker, WordAttacker
from .witnesses import Witnesses


class CodeKind(ABC):
    """The parts from which the exact and the certified attacker of one game are built."""

    default_model: str
    has_bounds = True
    prices_thresholds = False

    @abstractmethod
    def exact(self, effort: Effort) -> OracleAttacker: ...

    @abstractmethod
    def enumerates_within(self, seconds: float, compute: Compute) -> bool:
        """Whether the exact attacker is within reach. Finding out may do its preparation."""

    def witnesses(self) -> Witnesses:
        raise NotImplementedError

    def conditions(self, *, finer: bool) -> Conditions:
        raise NotImplementedError


@dataclass(frozen=True)
class _Linear(CodeKind):
    game: RoadSignGame
    code: LinearCode
    default_model = "certified"

    def exact(self, effort: Effort) -> OracleAttacker:
        return ClassAttacker(self.game, effort)

    def enumerates_within(self, seconds: float, compute: Compute) -> bool:
        return table_if_cheap(self.code, compute, seconds) is not None

    def witnesses(self) -> Witnesses:
        return Witnesses(self.game, self.code)

    def conditions(self, *, finer: bool) -> Conditions:
        return Conditions(self.game, self.code, finer=finer)


@dataclass(frozen=True)
class _Listed(CodeKind):
    game: RoadSignGame
    code: Codebook
    default_model = "exact"
    has_bounds = False  # it has neither moments nor cosets, so only enumeration can certify it
    prices_thresholds = True  # marker libraries take a threshold, not a random rule

    def exact(self, effort: Effort) -> OracleAttacker:
        return WordAttacker(self.game, effort, self.code)

    def enumerates_within(self, seconds: float, compute: Compute) -> bool:
        return True


def kind_of(game: RoadSignGame) -> CodeKind:
    match game:
        case RoadSignGame(code=LinearCode() as code):
            return _Linear(game, code)
        case RoadSignGame(code=Codebook() as code):
            return _Listed(game, code)
    raise InputError(f"expected a RoadSignGame of a linear code or a codebook, not {game!r:.40}")
