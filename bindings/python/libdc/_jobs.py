"""A worker's side of a search that is cut into jobs, whatever schedules them."""

import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from ._solver import Solver


class Outcome(NamedTuple):
    result: bytes
    """For Solver.merge_job."""
    obstacle: str | None
    """Why another slice would get no further, such as the memory limit."""


def open_count(solver: Solver) -> int:
    return int(solver.statistic("open"))


def work_for(solver: Solver, seconds: float, stopped: Callable[[], bool]) -> None:
    """Ends between two nodes, as a job cannot carry the work done on half of one."""
    end = time.monotonic() + seconds
    now, batch = solver.progress, 1
    while not stopped():
        before, now = now, solver.step(batch)
        done, left = now.nodes - before.nodes, end - time.monotonic()
        if now.status != "running" or (done == batch and left <= 0):
            return
        # Growing batches keep Python out of cheap nodes.
        pace = done / max(now.seconds - before.seconds, 1e-6)
        batch = max(1, min(8 * batch, int(pace * left)))


class Workshop:
    """Runs jobs, on one solver for each calling thread."""

    def __init__(self, build: Callable[[], Solver]) -> None:
        self._build = build
        self._solvers: dict[int, Solver] = {}
        self._closed = False

    def run(self, job: bytes, seconds: float) -> Outcome:
        thread = threading.get_ident()
        if thread not in self._solvers:
            self._solvers[thread] = self._build()
            for name in "time_limit", "node_limit", "threads":
                self._solvers[thread][name] = None
        solver = self._solvers[thread]
        solver.load_job(job)
        solver._history.clear()
        work_for(solver, seconds, lambda: self._closed)
        stuck = solver.progress.status != "running" and open_count(solver) > 0
        return Outcome(solver.checkpoint(), solver.result.message if stuck else None)

    def close(self) -> None:
        """Cuts short the jobs that are running."""
        self._closed = True
