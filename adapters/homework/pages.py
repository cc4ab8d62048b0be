"""The web pages: a sheet for a student, and the worked key."""

from collections.abc import Sequence
from pathlib import Path

from gametoolkit import kit
from gametoolkit.kit import Report, Summary

from .key import Entry
from .problems import Problem

_HOW = "Answer with chances in the order asked, as fractions or to two decimals: 1/3 2/3."


def write_sheet(path: Path, entry: Entry) -> None:
    sections = [_section("", [_HOW])]
    sections += [_section(each.name.capitalize(), each.statement()) for each in entry.problems]
    kit.write_page(path, f"Homework for {entry.name}", "".join(sections))


def write_worked_key(path: Path, entries: Sequence[Entry]) -> None:
    sections = [
        _section(f"{entry.name}: {problem.name}", _worked(problem))
        for entry in entries
        for problem in entry.problems
    ]
    kit.write_page(path, "Key", "".join(sections))


def _worked(problem: Problem) -> Report:
    best = problem.best()
    cost = max(problem.costs(best).values())
    answer = f"Answer: {' '.join(map(str, best))}, at a cost of {cost}."
    return [*problem.statement(), *problem.steps(), answer]


def _section(heading: str, parts: Report) -> str:
    return kit.html_section(heading, Summary(parts, {}))
