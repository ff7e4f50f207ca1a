"""Measures what the binding adds, in CPU time. docs/benchmarks.md has the command."""

import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

import libdc
import numpy as np
from libdc import _native


def time_inside_c() -> list[float]:
    """Times each C call from now on, into the one entry of the list returned."""
    total = [0.0]

    class Timed:
        def __init__(self, name: str) -> None:
            vars(self).update(function=_native._library[name], __name__=name)

        def __setattr__(self, name: str, value: object) -> None:
            setattr(vars(self)["function"], name, value)

        def __call__(self, *arguments: object) -> object:
            start = time.thread_time()
            result = vars(self)["function"](*arguments)
            total[0] += time.thread_time() - start
            return result

    for name, signature in _native.DECLARATIONS.functions.items():
        setattr(_native.lib, name, _native._bind(Timed(name), signature))
    return total


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.thread_time()
    work(*arguments)
    return time.thread_time() - start


def callbacks() -> None:
    n, items = 1000, list(range(10))
    zeros = np.zeros(n)
    plain = libdc.Oracle(lambda _: 0.0, n)
    batched = libdc.Oracle(lambda _: 0.0, n, gains=lambda _, asked: zeros[: len(asked)])
    candidates = np.arange(10, n)
    for name, oracle in ("plain", plain), ("batched", batched):
        best = min(seconds(oracle.gains, items, candidates) for _ in range(200))
        print(f"{name}: {best / len(candidates) * 1e6:.3f} microseconds a gain")


def built_in() -> None:
    inside = time_inside_c()

    def solve(data: Any) -> None:  # noqa: ANN401
        libdc.solve(libdc.facility(data), 50, method="greedy")

    data = np.random.default_rng(0).random((3000, 2000))
    layouts: dict[str, Any] = {"C order": data, "Fortran order": np.asfortranarray(data)}
    layouts["pandas frame"] = import_module("pandas").DataFrame(data, copy=True)
    for name, layout in layouts.items():
        inside[0] = 0
        whole = sum(seconds(solve, layout) for _ in range(5))
        print(f"{name}: {inside[0] / 5:.3f} s in C, plus {whole / inside[0] - 1:.1%}")


if __name__ == "__main__":
    callbacks()
    built_in()
