"""Discovery of commands and solvers through entry points, ours and other packages' alike."""

from dataclasses import dataclass
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any, Literal

from .errors import GameToolkitError

Kind = Literal["command", "solver"]
_OUR_PACKAGE = "gametoolkit"


@dataclass(frozen=True)
class Plugin:
    kind: Kind
    entry_point: EntryPoint

    @property
    def name(self) -> str:
        return self.entry_point.name

    @property
    def package(self) -> str:
        return self.entry_point.dist.name if self.entry_point.dist else "unknown"

    @property
    def is_ours(self) -> bool:
        return self.package == _OUR_PACKAGE

    def load(self) -> Any:
        try:
            loaded = self.entry_point.load()
        except (Exception, SystemExit) as error:  # other people's code can fail in any way
            raise self._broken(f"{type(error).__name__}: {error}") from error
        if not callable(loaded):
            raise self._broken(f"{self.entry_point.value} is not callable")
        return loaded

    def _broken(self, cause: str) -> GameToolkitError:
        return GameToolkitError(
            f"the {self.kind} {self.name!r} of {self.package} is broken: {cause}"
        )


@cache
def installed(kind: Kind) -> tuple[Plugin, ...]:
    """List every plugin of one kind, unloaded. Ours come first, so none can be displaced."""
    found = (Plugin(kind, entry) for entry in entry_points(group=f"gametoolkit.{kind}s"))
    return tuple(sorted(found, key=lambda plugin: (not plugin.is_ours, plugin.name)))


def by_name(kind: Kind) -> dict[str, Plugin]:
    """Return the plugin that answers to each name."""
    plugins: dict[str, Plugin] = {}
    for plugin in installed(kind):
        plugins.setdefault(plugin.name, plugin)
    return plugins
