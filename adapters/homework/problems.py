"""Three kinds of problem. Each needs mixing, and has an answer in small fractions."""

import random
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Self

from gametoolkit import DetectionGame, MatrixGame, solve
from gametoolkit.kit import Report, Table

from ..classic import solve_coverage

Mix = list[Fraction]
LARGEST_DENOMINATOR = 20
# With cheap false alarms the rule mixes on quiet nights, with dear ones on loud nights.
# All are whole tens, so that the worked steps have whole numbers.
_CHEAP_FALSE_ALARMS = range(30, 110, 10)
_DEAR_FALSE_ALARMS = range(150, 650, 50)


class Problem(ABC):
    """The student answers with a chance for each of the `choices`. Just one answer is best."""

    name: ClassVar[str]
    choices: ClassVar[tuple[str, ...]]
    adds_up: ClassVar[bool] = True  # to 1

    @property
    def size(self) -> int:
        return len(self.choices)

    @classmethod
    def drawn(cls, source: random.Random) -> Self:
        while True:
            problem = cls._candidate(source)
            if problem.needs_mixing() and all(
                each.denominator <= LARGEST_DENOMINATOR for each in problem.best()
            ):
                return problem

    @classmethod
    @abstractmethod
    def _candidate(cls, source: random.Random) -> Self: ...

    @abstractmethod
    def needs_mixing(self) -> bool: ...

    @abstractmethod
    def best(self) -> Mix:
        """From the package's checked solvers."""

    @abstractmethod
    def costs(self, mix: Mix) -> dict[str, Fraction]:
        """What each reply of the attacker makes the mix cost."""

    @abstractmethod
    def statement(self) -> Report: ...

    @abstractmethod
    def steps(self) -> list[str]: ...


@dataclass(frozen=True)
class MatrixProblem(Problem):
    losses: list[list[int]]  # a row for each of the guard's two plans
    name = "matrix"
    choices = ("patrol", "wait")
    _ATTACKS: ClassVar[tuple[str, ...]] = ("door", "window", "roof")

    @classmethod
    def _candidate(cls, source: random.Random) -> Self:
        return cls([[source.randint(0, 9) for _ in range(3)] for _ in range(2)])

    def _dominated(self) -> list[tuple[int, int]]:
        pairs = ((weak, strong) for weak in range(3) for strong in range(3))
        return [(w, s) for w, s in pairs if all(row[w] < row[s] for row in self.losses)]

    def needs_mixing(self) -> bool:
        has_saddle = min(map(max, self.losses)) == max(map(min, zip(*self.losses, strict=True)))
        return bool(self._dominated()) and not has_saddle

    def best(self) -> Mix:
        return [*solve(MatrixGame(self.losses).transposed(), exact=True).column_strategy]

    def costs(self, mix: Mix) -> dict[str, Fraction]:
        columns = zip(self._ATTACKS, *self.losses, strict=True)
        return {name: mix[0] * first + mix[1] * second for name, first, second in columns}

    def statement(self) -> Report:
        rows = [*zip(self._ATTACKS, *self.losses, strict=True)]
        return [
            "A guard patrols or waits, while a burglar picks a way in. The table shows the guard's "
            "loss, which the burglar wins. Give the guard's best chances to patrol and to wait.",
            Table(["", *self.choices], rows),
        ]

    def steps(self) -> list[str]:
        weak, strong = self._dominated()[0]
        (a, b), (c, d) = ([row[at] for at in range(3) if at != weak] for row in self.losses)
        return [
            f"The {self._ATTACKS[strong]} always wins more than the {self._ATTACKS[weak]}, so "
            "strike the latter. What is left has no saddle point.",
            f"With the chance p to patrol, the other two must win alike: {a}p + {c}(1 − p) = "
            f"{b}p + {d}(1 − p). So p = {Fraction(d - c, a - b + d - c)}.",
        ]


@dataclass(frozen=True)
class CoverageProblem(Problem):
    values: list[int]
    name = "coverage"
    choices = ("A", "B", "C", "D")

    @classmethod
    def _candidate(cls, source: random.Random) -> Self:
        return cls(source.sample([1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 18, 20, 24, 30], 4))

    def needs_mixing(self) -> bool:
        return True  # one guard never suffices for two targets of some value

    def best(self) -> Mix:
        return [*solve_coverage(self.values, exact=True).coverage]

    def costs(self, mix: Mix) -> dict[str, Fraction]:
        targets = zip(self.choices, self.values, mix, strict=True)
        return {f"target {name}": value * (1 - share) for name, value, share in targets}

    def statement(self) -> Report:
        return [
            "One guard protects four targets. The attacker wins a target's value unless the guard "
            "is on it. Give the best chances to guard A, B, C and D.",
            Table(["target", *self.choices], [["value", *self.values]]),
        ]

    def steps(self) -> list[str]:
        ranked = sorted(self.values, reverse=True)
        levels = [(n - 1) / sum(Fraction(1, each) for each in ranked[:n]) for n in (2, 3, 4)]
        return [
            "To bring the s most valuable targets to one level v, their chances 1 − v/value must "
            "add up to 1. So v = (s − 1) / Σ 1/value, which for s = 2, 3 and 4 is "
            f"{', '.join(map(str, levels))}.",
            f"The highest level, {max(levels)}, is the one that the guard can hold. A target worth "
            f"more gets the chance 1 − {max(levels)} ÷ value, and any other none.",
        ]


@dataclass(frozen=True)
class DetectionProblem(Problem):
    loud: list[int]  # in tenths: benign nights, sneaking and smashing
    reward: int
    false_alarm_cost: int
    name = "detection"
    choices = ("quiet", "loud")
    adds_up = False

    @classmethod
    def _candidate(cls, source: random.Random) -> Self:
        loud = [source.randint(1, 2), source.randint(1, 4), source.randint(5, 9)]
        false_alarm_costs = source.choice([_CHEAP_FALSE_ALARMS, _DEAR_FALSE_ALARMS])
        return cls(loud, source.randint(2, 75), source.choice(false_alarm_costs))

    def _slopes(self, night: str) -> tuple[int, int]:
        """What alarming on such nights adds to the cost, if she sneaks and if she smashes."""
        tenths = self.loud if night == "loud" else [10 - loud for loud in self.loud]
        benign, sneaking, smashing = tenths
        false_alarms = self.false_alarm_cost * benign // 10
        return false_alarms - 10 * sneaking, false_alarms - 10 * smashing

    def needs_mixing(self) -> bool:
        """One chance must be plainly 0 or 1, and the two costs must cross in the other."""
        quiet, loud = self._slopes("quiet"), self._slopes("loud")
        mixes_if_loud = min(quiet) > 0 and loud[0] > 0 > loud[1]
        mixes_if_quiet = max(loud) < 0 and quiet[0] < 0 < quiet[1]
        return (mixes_if_loud or mixes_if_quiet) and self.reward < loud[0] - loud[1]

    def best(self) -> Mix:
        benign, *attacks = ([1 - Fraction(n, 10), Fraction(n, 10)] for n in self.loud)
        terms: dict[str, Any] = {"miss_cost": 100, "false_alarm_cost": self.false_alarm_cost}
        return [*DetectionGame([0, self.reward], attacks, benign, **terms).solve(exact=True).rule]

    def costs(self, mix: Mix) -> dict[str, Fraction]:
        false, *caught = (mix[0] + (mix[1] - mix[0]) * Fraction(n, 10) for n in self.loud)
        attacks = zip(("sneaking", "smashing"), (0, self.reward), caught, strict=True)
        return {name: r + 100 * (1 - c) + self.false_alarm_cost * false for name, r, c in attacks}

    def statement(self) -> Report:
        names = ("no intruder", "she sneaks", "she smashes")
        rows = [[name, (10 - n) / 10, n / 10] for name, n in zip(names, self.loud, strict=True)]
        return [
            "A fence's sensor reports a quiet or a loud night, with the chances in the table. An "
            f"intruder who raises no alarm costs 100, and smashing costs {self.reward} more, alarm "
            f"or not. Add {self.false_alarm_cost} times the chance of an alarm without an "
            "intruder. She knows your rule. Give the best chances to alarm on a quiet and on a "
            "loud night.",
            Table(["", *self.choices], rows),
        ]

    def steps(self) -> list[str]:
        quiet, loud = self._slopes("quiet"), self._slopes("loud")
        sneaking = f"100 {_term(quiet[0], 'q')} {_term(loud[0], 'x')}"
        smashing = f"{100 + self.reward} {_term(quiet[1], 'q')} {_term(loud[1], 'x')}"
        crossing = Fraction(self.reward, loud[0] - loud[1])
        if min(quiet) > 0:
            settled = "Both rise with q, so q = 0. Then one rises with x and the other falls."
            mixed = f"x = {crossing}"
        else:
            settled = "Both fall with x, so x = 1. Then one falls with q and the other rises."
            mixed = f"q = {1 - crossing}"
        return [
            "Alarm on a quiet night with the chance q, and on a loud one with the chance x. "
            f"Sneaking then costs {sneaking}, and smashing costs {smashing}.",
            f"{settled} The larger of the two is least where they cross, at {mixed}.",
        ]


def _term(factor: int, variable: str) -> str:
    return f"{'−' if factor < 0 else '+'} {abs(factor)}{variable}"


KINDS: tuple[type[Problem], ...] = (MatrixProblem, CoverageProblem, DetectionProblem)
