"""Network interdiction, solved by double oracle so that the paths are never listed."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import pairwise
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, hstack, vstack

from gametoolkit import InputError, OracleStep, Response, SolverError, double_oracle
from gametoolkit.kit import (
    Floats,
    Report,
    Result,
    Table,
    interruptibly,
    real,
    report_progress,
    show,
    whole,
)

Edge: TypeAlias = tuple[Hashable, ...]  # (u, v), with a key in a multigraph
Route: TypeAlias = tuple[Edge, ...]
_Posting: TypeAlias = tuple[tuple[int, float], ...]  # edge numbers, each with its coverage
_Path: TypeAlias = tuple[int, ...]

_PATHS_A_ROUND = 10
_LONG_LP = 200_000  # entries from which HiGHS can ignore Ctrl-C for a second


@dataclass(frozen=True)
class InterdictionSolution(Result):
    """Covering edges as in `coverage` catches at least `lower`; `routes` hold it to `upper`."""

    value: float
    lower: float
    upper: float
    coverage: Mapping[Edge, float]
    routes: Mapping[Route, float]
    iterations: int

    def as_dict(self) -> dict[str, Any]:
        return super().as_dict() | {
            "coverage": [{"edge": key, "probability": p} for key, p in self.coverage.items()],
            "routes": [{"edges": key, "probability": p} for key, p in self.routes.items()],
        }

    def report(self) -> Report:
        routes = [
            [" > ".join(map(str, [route[0][0], *(edge[1] for edge in route)])), share]
            for route, share in self.routes.items()
        ]
        edges = [[" - ".join(map(str, edge)), share] for edge, share in self.coverage.items()]
        return [
            f"Expected detections {show(self.value)} (between {show(self.lower)} and "
            f"{show(self.upper)}), reached in round {self.iterations} of double oracle.",
            Table(["inspect edge", "probability"], edges),
            Table(["evader's route", "probability"], routes),
        ]


class Interdiction:
    """An evader goes from `source` to `target` while inspectors each watch a different edge.

    The inspectors maximise the expected number of detections; for one inspector that is the
    chance to catch the evader. An inspector on the route detects with the edge's attribute
    `detection`, 1 by default. Any networkx graph will do, directed or not, multigraphs too.
    In a directed one, an edge whose attribute `two_way` is true leads both ways.

    >>> import networkx as nx
    >>> round(Interdiction(nx.cycle_graph(4), 0, 2).solve().value, 9)
    0.5
    """

    def __init__(self, graph: Any, source: Hashable, target: Hashable, inspectors: int = 1) -> None:
        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        for role, node in (("source", source), ("target", target)):
            if node not in graph:
                names = {str(each).casefold(): repr(each) for each in graph}
                near = get_close_matches(str(node).casefold(), names)
                offered = ", ".join(names[each] for each in near or [*names][:5])
                raise InputError(
                    f"the {role} {node!r} is not a node of the graph, "
                    f"which has {'the near names' if near else 'nodes such as'} {offered}"
                )
        if source == target:
            raise InputError("the source and the target must differ")
        self._source, self._target = source, target
        self._inspectors = whole("inspectors", inspectors, 1)
        keys = {"keys": True} if graph.is_multigraph() else {}
        listed = list(graph.edges(data="detection", default=1, **keys))
        self._edges: list[Edge] = [tuple(edge[:-1]) for edge in listed]
        self._chances = np.array(
            [real(f"detection on {edge[:-1]}", edge[-1], 0, 1) for edge in listed]
        )
        # Parallel edges share one link, which lists their numbers.
        self._links: Any = nx.DiGraph() if graph.is_directed() else nx.Graph()
        for number, (*ends, facts) in enumerate(graph.edges(data=True)):
            is_both = graph.is_directed() and facts.get("two_way")
            for start, end in [ends, ends[::-1]] if is_both else [ends]:
                self._links.add_edge(start, end)
                self._links[start][end].setdefault("numbers", []).append(number)
        self._links.add_nodes_from([source, target])
        if not nx.has_path(self._links, source, target):
            raise InputError(f"no path leads from {source!r} to {target!r}")
        # The least watchable route sets the scale of the value, and tolerances are made for 1.
        self._unit = float(self._chances[list(self._shortest(self._chances))].max()) or 1.0
        self._chances = np.minimum(self._chances, 1e200 * self._unit) / self._unit

    def solve(self) -> InterdictionSolution:
        for step in self.steps():
            report_progress(step.lower / step.upper if step.upper else 1)
        if not step.converged:
            raise SolverError(
                f"double oracle stopped between {step.lower:.12g} and {step.upper:.12g}"
            )
        [posting] = step.row_strategy
        return InterdictionSolution(
            (step.lower + step.upper) / 2,
            step.lower,
            step.upper,
            {self._edges[number]: share for number, share in posting},
            {self._route(path): share for path, share in step.column_strategy.items()},
            step.iteration,
        )

    def steps(self) -> Iterator[OracleStep[Any, Any]]:
        """The rounds of double oracle, to watch their bounds close."""
        first = self._best_paths({(): 1.0}).actions
        unguarded: _Posting = ()
        rounds = double_oracle(
            self._best_posting,
            self._best_paths,
            [unguarded],
            first,
            solve_restricted=self._restricted,
            tolerance=1e-8,
        )
        return (
            replace(each, lower=each.lower * self._unit, upper=each.upper * self._unit)
            for each in rounds
        )

    def _restricted(
        self, _: Sequence[_Posting], paths: Sequence[_Path]
    ) -> tuple[dict[_Posting, float], dict[_Path, float]]:
        """The payoff is linear in each edge's coverage, so one sparse LP spans all postings."""
        used, columns = np.unique(np.concatenate(paths), return_inverse=True)
        starts = np.cumsum([0, *map(len, paths)])
        chances = self._chances[used]
        # A sure edge among unsure ones needs only a sliver of coverage: count that in small units.
        units = 1 / np.maximum(chances, 1)
        caught = csr_array(((chances * units)[columns], columns, starts))
        shares, mix = interruptibly(
            _best_coverage, caught, units, self._inspectors, long=caught.nnz > _LONG_LP
        )
        coverage = np.clip(shares * units, 0, 1)
        coverage /= max(1, coverage.sum() / self._inspectors)
        posting = tuple(
            zip(used[coverage > 0].tolist(), coverage[coverage > 0].tolist(), strict=True)
        )
        return {posting: 1.0}, dict(zip(paths, mix / mix.sum(), strict=True))

    def _best_posting(self, paths: Mapping[_Path, float]) -> Response[_Posting]:
        traffic = np.zeros(len(self._edges))
        for path, share in paths.items():
            traffic[list(path)] += share
        return Response(float(np.sort(traffic * self._chances)[-self._inspectors :].sum()), [])

    def _best_paths(self, postings: Mapping[_Posting, float]) -> Response[_Path]:
        """The safest path, then others that avoid it: disjoint routes save many rounds."""
        risk = np.zeros(len(self._edges))
        for number, share in next(iter(postings)):
            risk[number] = share * self._chances[number]
        safest = self._shortest(risk)
        # Of equally safe paths prefer the short and so far unused.
        nudge = 1e-10 / len(risk)
        crowding, paths = np.ones(len(risk)), [safest]
        for _ in range(_PATHS_A_ROUND):
            paths.append(self._shortest(risk + nudge * crowding))
            crowding[list(paths[-1])] *= 8
        return Response(float(risk[list(safest)].sum()), paths)

    def _shortest(self, lengths: Floats) -> _Path:
        length_of = lengths.tolist().__getitem__

        def weight(start: Hashable, end: Hashable, link: dict[str, list[int]]) -> float:
            return float(min(map(length_of, link["numbers"])))

        _, nodes = nx.bidirectional_dijkstra(self._links, self._source, self._target, weight)
        return tuple(
            min(self._links[start][end]["numbers"], key=length_of) for start, end in pairwise(nodes)
        )

    def _route(self, path: _Path) -> Route:
        """The path's edges, each written in the direction of travel."""
        route, here = [], self._source
        for start, end, *key in (self._edges[number] for number in path):
            there = end if start == here else start
            route.append((here, there, *key))
            here = there
        return tuple(route)


def _best_coverage(caught: Any, units: Floats, inspectors: int) -> tuple[Floats, Floats]:
    """Maximise the least of caught·x, where units·x is the coverage. Also the evader's mix."""
    paths = caught.shape[0]
    matrix: Any = vstack(
        [hstack([-caught, csr_array(np.ones((paths, 1)))]), csr_array([np.append(units, 0)])]
    )
    # No edge needs to catch more than the value, which is at most 1 for each inspector.
    most = np.minimum(1 / units, 2 * inspectors)
    result = linprog(
        np.append(np.zeros(len(units)), -1),
        A_ub=1e3 * matrix,  # HiGHS drops entries of 10⁻⁹ or less
        b_ub=1e3 * np.append(np.zeros(paths), inspectors),
        bounds=[*((0, each) for each in most), (None, None)],
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    if result.status != 0 or result.x is None:
        raise SolverError(f"the restricted interdiction game failed: {result.message}")
    return result.x[:-1], np.maximum(-result.ineqlin.marginals[:-1], 0)
