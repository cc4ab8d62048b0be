"""What the benchmarks share."""

import os
import platform
import time


def best_of(repeats, function, *arguments, **options):
    """The shortest wall time of `repeats` calls, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function(*arguments, **options)
        times.append(time.perf_counter() - start)
    return min(times), result


def heading(*columns):
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")


def row(*cells):
    shown = (
        f"{float(f'{cell:.3g}'):g}" if isinstance(cell, float) else str(cell) for cell in cells
    )
    print(f"| {' | '.join(shown)} |", flush=True)


def describe_machine():
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
