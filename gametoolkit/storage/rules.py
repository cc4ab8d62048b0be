"""What all rules at work share: a coin, a verdict, and one file format."""

import random
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from ..errors import InputError
from ..support.checks import whole
from .documents import read_document, write_document
from .inputs import PathLike, blaming

FORMAT = "gametoolkit-rule"
NEWEST_VERSION = 2


@dataclass(frozen=True)
class Decision:
    """Whether a rule raised the alarm on one observation, and the chance that it would."""

    alarm: bool
    alarm_probability: float

    def __bool__(self) -> bool:
        raise TypeError("a verdict is neither true nor false: test verdict.alarm")


class StoredRule(ABC):
    """Base of a rule that tosses a coin for its verdicts, and can be saved and loaded.

    The coin is the system's entropy unless a `seed` is given. Seed it only in tests: whoever can
    predict the coin can time an attack to pass.
    """

    _key: ClassVar[str]  # what marks a file as this kind of rule

    def __init__(self, seed: int | None) -> None:
        if seed is None:
            self._coin: random.Random = random.SystemRandom()
        else:
            self._coin = random.Random(whole("seed", seed, 0))

    def _toss(self, chance: float) -> bool:
        return self._coin.random() < chance

    @abstractmethod
    def _stored(self) -> tuple[int, dict[str, Any]]:
        """Return the oldest format version that can hold the rule, and the content of its file."""

    @abstractmethod
    def _restore(self, content: dict[str, Any]) -> None:
        """Set the rule up from the content of its file."""

    def save(self, path: PathLike) -> None:
        """Write the rule to a JSON file, which `load` reads."""
        version, content = self._stored()
        write_document(path, FORMAT, version, content)

    @classmethod
    def load(cls, path: PathLike, seed: int | None = None) -> Self:
        """Read a rule that `save` wrote. A damaged file raises an InputError."""
        rule = cls.__new__(cls)
        StoredRule.__init__(rule, seed)
        with blaming(path):
            content = read_document(path, FORMAT, NEWEST_VERSION)
            if cls._key not in content:
                raise InputError(
                    f"the rule has no {cls._key}: it is damaged or of another kind, so apply it "
                    "with the 'inspect' that belongs to the command that saved it"
                )
            try:
                cls._restore(rule, content)
            except (KeyError, TypeError, AttributeError, ValueError) as error:
                raise InputError(f"the file is damaged: {type(error).__name__} {error}") from None
        return rule
