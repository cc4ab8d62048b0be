"""The paper's recomputed tables in the forms that are written to a file."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from gametoolkit.kit import Formula, Table

from ...codes.families.specs import load_code
from .paper import CODES, FIGURES, NOISES, SIZE_NAMES, PaperTables
from .typesetting import code_formula, with_decimals

_PUBLISHED = "paper"
_BESIDE = " Each recomputed figure has that of the paper to its right."
_SIZE_HEADERS = (
    "signs",
    "bits",
    Formula("ν", r"$\nu$"),
    Formula("μ", r"$\mu$"),
    Formula("d_o", "$d_o$"),
)
_EXACT_DECIMALS = 2


def all_figures(tables: PaperTables) -> Table:
    """Return one table of everything, unrounded, with a row for each code and level of noise."""
    sizes = {size["code"]: size for size in tables.sizes}
    records = [
        {"code": row["code"], "noise": row["noise"]}
        | _with_published(sizes[row["code"]])
        | _with_published(row)
        | {"exact_value": row["exact_value"]}
        for row in tables.rows
    ]
    return Table(list(records[0]), [list(record.values()) for record in records])


def _with_published(record: Mapping[str, Any]) -> dict[str, object]:
    figures = {}
    for key, published in record["published"].items():
        figures[key] = record[key]
        figures[f"published_{key}"] = published
    return figures


def for_print(tables: PaperTables) -> list[Table]:
    """Return Tables I to V, each beside the published figures, and then the exact costs."""
    return [_sizes(tables), *(_compared(tables, key) for key in FIGURES), _exact_costs(tables)]


def _sizes(tables: PaperTables) -> Table:
    headers = ["code"]
    for header in _SIZE_HEADERS:
        headers += [header, _PUBLISHED]
    rows = []
    for size in tables.sizes:
        cells = [cell for key in SIZE_NAMES for cell in _pair(size, key, decimals=0)]
        rows.append([_printed(size["code"]), *cells])
    return Table(headers, rows, caption=["The sizes of the codes.", _BESIDE])


def _compared(tables: PaperTables, key: str) -> Table:
    figure = FIGURES[key]
    headers = ["code"]
    for noise in NOISES:
        headers += [f"noise {noise}", _PUBLISHED]
    rows = []
    for code in CODES:
        settings = [row for row in tables.rows if row["code"] == code]
        cells = [cell for row in settings for cell in _pair(row, key, figure.decimals)]
        rows.append([_printed(code), *cells])
    return Table(headers, rows, caption=[f"The {figure.subject}.", _BESIDE])


def _exact_costs(tables: PaperTables) -> Table:
    rows = []
    for code in CODES:
        costs = [row["exact_value"] for row in tables.rows if row["code"] == code]
        rows.append([_printed(code), *(with_decimals(cost, _EXACT_DECIMALS) for cost in costs)])
    headers = ["code", *(f"noise {noise}" for noise in NOISES)]
    return Table(headers, rows, caption=["The cost in the exact game, which is not in the paper."])


def _pair(record: Mapping[str, Any], key: str, decimals: int) -> list[Decimal]:
    """Return a recomputed figure and the published one."""
    return [with_decimals(figures[key], decimals) for figures in (record, record["published"])]


def _printed(code: str) -> str:
    return code_formula(load_code(code))
