"""For each k, the longest Reed-Solomon code whose classes are listed within the default limit.

It takes about nine minutes.
"""

from timing import best_of, describe_machine, heading, row

from gametoolkit import LimitError
from gametoolkit_adapters import load_code
from gametoolkit_adapters.codes import Compute, class_table
from gametoolkit_adapters.codes.classes import agreement, recurrence
from gametoolkit_adapters.codes.classes.identities import check_moments


def estimate(code):
    return min(agreement.estimate_seconds(code), recurrence.estimate_seconds(code))


describe_machine()
class_table(load_code("rs:9,3,8"), engine="agreement")  # warm-up: load the compiled loops
class_table(load_code("rs:7,2,16"), engine="recurrence")
heading("q", "k", "n", "classes", "estimate (s)", "time (s)")
for order in (16, 32):
    for dimension in range(1, order + 1):
        for length in range(order + 1, dimension, -1):
            code = load_code(f"rs:{length},{dimension},{order}")
            try:
                seconds, table = best_of(1, class_table, code)
            except LimitError:
                continue
            check_moments(code, table)
            row(order, dimension, length, len(table), estimate(code), seconds)
            if seconds <= Compute.max_seconds:
                break
        if length == order + 1:  # no code is longer, and a larger k leaves fewer checks
            break
