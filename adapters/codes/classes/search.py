"""One call for the classes of any code, by whichever engine is estimated to be faster."""

import math

from gametoolkit import InputError, LimitError

from ..base import BlockCode
from ..codebook import Codebook
from ..compute import Compute
from ..linear import LinearCode
from ..words import word_classes
from . import agreement, recurrence
from .table import ClassTable

_ENGINES = {"recurrence": recurrence, "agreement": agreement}


def estimate_seconds(code: LinearCode) -> float:
    """How long `class_table` would take on two cores; infinite if no engine can do it."""
    if code._class_table is not None:
        return 0.0
    return float(min(engine.estimate_seconds(code) for engine in _ENGINES.values()))


def class_table(
    code: BlockCode, compute: Compute | None = None, *, engine: str | None = None
) -> ClassTable:
    """Every class of words, with its distance counts, its size and a representative.

    The table depends on neither noise nor weights, so the code keeps it. Naming an `engine`
    ("recurrence", or "agreement" for an MDS code) computes it afresh.
    """
    if isinstance(code, Codebook):
        code._class_table = code._class_table or word_classes(code)
    elif not isinstance(code, LinearCode):
        raise InputError(f"expected a code, not {code!r:.40}; load_code turns a spec into one")
    elif engine is not None or code._class_table is None:
        compute = compute or Compute()
        code._class_table = _ENGINES[_choose(code, compute, engine)].search(code, compute)
    assert code._class_table is not None
    return code._class_table


def _choose(code: LinearCode, compute: Compute, engine: str | None) -> str:
    if engine is not None and engine not in _ENGINES:
        raise InputError(f"engine must be one of {', '.join(_ENGINES)}, not {engine!r}")
    if engine == "agreement" and not (code.is_mds and code._redundancy >= 2):
        raise InputError(f"the agreement search needs an MDS code with n − k ≥ 2, not {code.name}")
    seconds = {name: module.estimate_seconds(code) for name, module in _ENGINES.items()}
    if engine is None:
        small = recurrence.needs_no_compile(code)
        engine = "recurrence" if small else min(seconds, key=seconds.__getitem__)
    size = f"{code.name} has {code.alphabet_size}^{code._redundancy} cosets"
    if math.isinf(seconds[engine]):
        raise LimitError(
            f"{size}, too many to enumerate at any cost (a table may take "
            f"{recurrence.MAX_TABLE_BYTES // 10**9} GB): use the certified model"
        )
    if seconds[engine] > compute.max_seconds:
        raise LimitError(
            f"{size}, estimated to take {seconds[engine]:,.3g} s on two cores, past the limit of "
            f"{compute.max_seconds:g} s: raise --max-seconds, or use the certified model"
        )
    return engine
