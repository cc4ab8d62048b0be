"""Options that the roadsign commands share, and what they turn into."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gametoolkit import GameToolkitError
from gametoolkit.errors import import_extra
from gametoolkit.kit.options import number_list

if TYPE_CHECKING:
    from ....codes.compute import Compute
    from ...game import RoadSignGame

MAX_SECONDS = 120.0

Code = Annotated[
    str,
    typer.Argument(
        metavar="CODE",
        help="rs:7,3,8, '[7,3,5]_8', hamming:7,4, bch:15,7, golay:23, rm:1,4, qr:1-M, "
        "datamatrix:16x16, apriltag:16h5, aruco:4x4_50, or a file with a matrix or a codebook.",
    ),
]
Noise = Annotated[float, typer.Option(help="The chance that a symbol is misread.")]
WEIGHTS_HELP = (
    "The costs of a miss, a decoding failure and a false alarm, and the attacker's cost of an "
    "edit. Default: the paper's 100,100,q^k,100."
)
Weights = Annotated[str | None, typer.Option(metavar="G1,G2,G3,G4", help=WEIGHTS_HELP)]
Model = Annotated[
    str | None,
    typer.Option(help="certified, exact or relaxed. Default: certified; exact for a codebook."),
]
RealModel = Annotated[
    str | None, typer.Option("--model", help="exact or certified. Default: chosen for the code.")
]
Radius = Annotated[
    int | None,
    typer.Option(help="The most symbols that the decoder corrects. Default: all it can."),
]
AttackPrior = Annotated[
    float | None, typer.Option(help="The chance of an attack; it scales the weights.")
]
Trials = Annotated[
    int | None, typer.Option(help="Estimate ρ from this many Monte Carlo trials, as the paper did.")
]
Seed = Annotated[int, typer.Option(help="The seed of the Monte Carlo trials.")]
MaxSeconds = Annotated[
    float,
    typer.Option(help="Refuse an enumeration estimated to take longer."),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run shards and sweeps on this Dask scheduler."),
]


def parsed_weights(text: str | None) -> list[float] | None:
    return None if text in (None, "paper") else number_list("--weights", str(text))


def one_game(code: Any, noise: float, weights: str | None, **settings: Any) -> "RoadSignGame":
    from ...game import RoadSignGame

    return RoadSignGame(code, noise, parsed_weights(weights), **settings)


def block_games(
    code: str, noise: float, weights: str | None, **settings: Any
) -> list[tuple["RoadSignGame", int]]:
    """A game for each block shape, with the number of such blocks."""
    from ....codes.families.specs import load_blocks

    return [
        (one_game(block, noise, weights, **settings), count) for block, count in load_blocks(code)
    ]


@contextmanager
def computing(
    max_seconds: float = MAX_SECONDS, scheduler: str | None = None
) -> Iterator["Compute"]:
    """A progress bar once work has lasted half a second on a terminal, and Dask if asked for."""
    from rich.console import Console
    from rich.progress import Progress

    from ....codes.compute import Compute

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task, started = bar.add_task("Working", total=1), time.monotonic()

    def advance(share: float) -> None:
        bar.update(task, completed=share)
        if time.monotonic() - started > 0.5:
            bar.start()

    with ExitStack() as stack:
        on_terminal = sys.stderr.isatty()
        if on_terminal:
            stack.callback(bar.live.stop)
        executor = (
            stack.enter_context(_dask_client(scheduler)).get_executor(pure=False)
            if scheduler
            else None
        )
        yield Compute(executor, max_seconds, advance if on_terminal else None)


def _dask_client(address: str) -> Any:
    distributed = import_extra("distributed", "dask")
    try:
        return distributed.Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError) as error:
        raise GameToolkitError(f"cannot reach the Dask scheduler at {address}: {error}") from None


def by_block(records: list[dict[str, Any]]) -> dict[str, Any]:
    """The first block shape's keys, and every shape under "blocks" where there are two."""
    return records[0] | ({"blocks": records} if len(records) > 1 else {})
