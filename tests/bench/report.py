"""Markdown tables that are printed a row at a time, as the runs finish."""

import platform
import re
import statistics
from collections.abc import Sequence
from pathlib import Path

from .harness import Run

LEAST_WIDTH = 10


class Table:
    """The first column is a name, and the rest are figures."""

    def __init__(self, *headings: str) -> None:
        self._widths = [max(len(heading), LEAST_WIDTH) for heading in headings]
        self.add(*headings)
        self.add("-" * self._widths[0], *("-" * (width - 1) + ":" for width in self._widths[1:]))

    def add(self, name: str, *figures: str) -> None:
        cells = [name.ljust(self._widths[0])]
        cells += [text.rjust(width) for text, width in zip(figures, self._widths[1:], strict=True)]
        print(f"| {' | '.join(cells)} |", flush=True)


def processor() -> str:
    """The processor's model, to go with the figures."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.machine()


def seconds_text(run: Run) -> str:
    return f"{run.seconds:.3g}" if run.proved else f"over {run.seconds:g}"


def ratio_text(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"


def mean_text(ratios: Sequence[float]) -> str:
    return ratio_text(statistics.geometric_mean(ratios))
