"""One search on many processes or machines, through Dask: `pip install libdc[distributed]`.

The caller's solver keeps the books. It lends intervals as jobs, and what a job leaves open after
its time slice comes back to be shared out again. Lent intervals count toward the bound, so no
failure of a worker can make it false.
"""

import logging
import math
import os
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from ._dask_link import Link, SchedulerLostError, dask
from ._errors import ArgumentError, FileError
from ._interrupt import on_ctrl_c, on_sigterm
from ._jobs import open_count, work_for
from ._native import DC, lib
from ._oracle import Oracle
from ._result import Progress, Result
from ._solver import Setting, Solver

__all__ = ["local_client", "solve"]

# The caller searches alone for so long, which spares an easy problem the cluster.
_HEAD_START_SECONDS = 0.1
# The slice while a worker is idle. Shorter feeds it sooner, and sends more jobs.
_SHORT_SLICE_SECONDS = 0.2
# Otherwise a slice is this share of the run so far, as the rest is likely to be as long.
_SLICE_SHARE = 0.2
# More intervals a job keep more warm starts, but make larger messages.
_MOST_INTERVALS = 65536
_POLL_SECONDS = 0.05
# On a local cluster, Dask's profiler and monitors take their time from the search.
_QUIET_CLUSTER = {
    "distributed.worker.profile.enabled": False,
    "distributed.worker.memory.monitor-interval": "2s",
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
}


@contextmanager
def local_client(workers: int | None = None) -> Iterator[Any]:
    """A Dask client of so many processes, by default one a core, that listen only on loopback."""
    if workers is not None and workers < 1:
        raise ArgumentError(f"workers must be 1 or more, not {workers}")
    with import_module("dask.config").set(_QUIET_CLUSTER):
        cluster = dask.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # Even without a dashboard, the scheduler would claim its port for status pages.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            # A terminal sends Ctrl-C to the workers too, and it is the caller's to handle.
            preload=["import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)"],
            silence_logs=logging.ERROR,
        )
    with cluster, dask.Client(cluster, set_as_default=False) as client:
        yield client


def _make_solver(
    build: Callable[[], Oracle | Solver], k: int | None, options: dict[str, Setting]
) -> Solver:
    made = build()
    if not isinstance(made, Oracle | Solver):
        raise TypeError(f"build must return an Oracle or a Solver, not {type(made).__name__}")
    solver = made if isinstance(made, Solver) else Solver(made)
    if k is not None:
        solver.set_size(k, k)
    for name, value in options.items():
        solver[name] = value
    return solver


class _Master:
    """Holds the whole search, and sees to its limits, reports and checkpoints."""

    def __init__(
        self,
        solver: Solver,
        listen: Callable[[Progress], object] | None,
        checkpoint: str | os.PathLike[str] | None,
        checkpoint_every: float,
    ) -> None:
        self.solver = solver
        self._listen, self._checkpoint, self._save_every = listen, checkpoint, checkpoint_every
        self.notes: list[str] = []
        self.interrupted = False
        if checkpoint is not None:
            self._resume_or_begin(checkpoint)
        self._limits = {name: float(solver[name]) for name in ("time_limit", "node_limit")}
        self._report_every = float(solver["progress_interval"])
        self._origin = solver.progress
        self._start = self._saved = self._reported = time.monotonic()
        self._history: list[Progress] = []
        self._stop: tuple[str, str] | None = None

    def _resume_or_begin(self, path: str | os.PathLike[str]) -> None:
        if not os.access(path, os.F_OK):
            self.solver.checkpoint(path)  # A bad path shows now, before any work is at stake.
        elif Path(path).is_file():
            self.solver.resume(path)
        else:  # A pipe or a device holds nothing to resume, and gets only the last checkpoint.
            lib.dc_write_file(os.fsdecode(path), None, DC.CHECK_ONLY)
            self._save_every = math.inf

    def stop(self, status: str, message: str) -> None:
        self._stop = self._stop or (status, message)

    def interrupt(self) -> None:
        self.interrupted = True
        self.stop("interrupted", "The search was interrupted.")

    def _progress(self) -> Progress:
        now = self.solver.progress
        status = self._stop[0] if self._stop and now.status == "running" else now.status
        seconds = self._origin.seconds + time.monotonic() - self._start
        return now._replace(status=status, seconds=seconds)

    def _report(self, now: Progress) -> None:
        improved = not self._history or now.value != self._history[-1].value
        due = time.monotonic() - self._reported >= self._report_every
        if improved or due or now.status != "running":
            self._reported = time.monotonic()
            self._history.append(now)
            if self._listen is not None:
                self._listen(now)

    def save(self) -> None:
        if self._checkpoint is not None:
            try:
                self.solver.checkpoint(self._checkpoint)
            except FileError as failure:
                warnings.warn(str(failure), RuntimeWarning, stacklevel=2)
        self._saved = time.monotonic()

    def is_over(self) -> bool:
        """Also reports and saves, when that is due."""
        now = self._progress()
        used = now.seconds - self._origin.seconds, now.nodes - self._origin.nodes
        for (name, limit), amount in zip(self._limits.items(), used, strict=True):
            if amount >= limit:
                self.stop("limit", f"The search stopped at its {name} of {limit:.15g}.")
        if self._stop is not None or now.status != "running":
            return True
        self._report(now)
        if time.monotonic() - self._saved >= self._save_every:
            self.save()
        return False

    def conclude(self) -> Result:
        now, result = self._progress(), self.solver.result
        self._report(now)
        if self._stop is not None and result.status == "running":
            result = replace(result, status=self._stop[0], message=self._stop[1])
        statistics = result.statistics | {"seconds": now.seconds}
        notes = result.notes + self.notes
        return replace(result, statistics=statistics, history=self._history, notes=notes)


class _Dispatcher:
    """Keeps two jobs out for each worker thread, so that one runs while the other travels.

    What a job leaves open goes back to its worker, which still has the warm starts. If another job
    has run dry, they share it.
    """

    def __init__(self, master: _Master, link: Link, slice_seconds: float) -> None:
        self._master, self._link, self._slice_seconds = master, link, slice_seconds
        self._lent: dict[bytes, int] = {}  # the number of intervals in each job
        self._start = time.monotonic()

    def _hand_out(self, preferred: str | None) -> None:
        if self._link.threads is None:
            return
        threads = max(1, self._link.threads)  # An adaptive cluster grows when jobs wait.
        elapsed = time.monotonic() - self._start
        grown = _SLICE_SHARE * elapsed if len(self._lent) >= threads else 0
        seconds = min(max(grown, _SHORT_SLICE_SECONDS), self._slice_seconds)
        solver = self._master.solver
        waiting = open_count(solver) - sum(self._lent.values())
        while waiting > 0 and (wanted := 2 * threads - len(self._lent)) > 0:
            count = min(math.ceil(waiting / wanted), _MOST_INTERVALS)
            if (job := solver.split_job(count)) is None:
                return
            waiting -= count
            self._lent[job] = count
            self._link.send(job, seconds, preferred)
            preferred = None

    def _take_in(self) -> str | None:
        """Returns the worker whose job has come back, if any has."""
        returned = self._link.receive(_POLL_SECONDS)
        if returned is None:
            return None
        self._lent.pop(returned.job, None)
        self._master.solver.merge_job(returned.outcome.result)
        if returned.outcome.obstacle is not None:
            self._master.stop("limit", returned.outcome.obstacle)
        return returned.worker

    def run(self) -> None:
        worker, lost = None, False
        try:
            while not self._master.is_over():
                self._hand_out(worker)
                worker = self._take_in()
            if self._link.threads == 0 and self._lent:
                self._master.notes.append("The Dask cluster had no workers at the end.")
        except SchedulerLostError as cause:
            lost = True
            self._master.stop("interrupted", f"The search was interrupted. {cause}")
            self._master.notes.append(f"{cause} This is the best answer so far, with a true bound.")
        finally:
            self._link.close(wait=not lost)


def solve(
    build: Callable[..., Oracle | Solver],
    *arguments: object,
    k: int | None = None,
    client: Any = None,
    workers: int | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    checkpoint_every: float = 60,
    slice_seconds: float = 1,
    **options: Setting,
) -> Result:
    """Solves `build(*arguments)`, as in `solve(libdc.location, costs, k=5)`.

    `build` returns an oracle, or a solver with its constraints; bind its keywords with
    functools.partial. It is called here and once on each worker thread, and must give the same
    problem every time. The jobs run on `client`, or else on a local cluster of `workers` processes.
    The file `checkpoint` is resumed if it exists, and is saved now and then and at the end. Other
    keywords are the solver's options. Ctrl-C, SIGTERM and the loss of the scheduler stop the
    search, which returns its best answer so far.
    """
    if isinstance(build, Oracle | Solver):
        raise TypeError("workers need what makes the problem, as in solve(libdc.location, costs)")
    if client is not None and workers is not None:
        raise ArgumentError("give either a client or a number of workers")
    if not (0 < slice_seconds < math.inf and checkpoint_every > 0):
        raise ArgumentError("slice_seconds must be finite, and it and checkpoint_every above 0")
    recipe = partial(_make_solver, partial(build, *arguments), k, options)
    master = _Master(recipe(), on_progress, checkpoint, checkpoint_every)
    with on_ctrl_c(master.interrupt), on_sigterm(master.interrupt), ExitStack() as cleanup:
        try:
            work_for(master.solver, min(_HEAD_START_SECONDS, slice_seconds), master.is_over)
            if client is None and not master.is_over():
                try:
                    client = cleanup.enter_context(local_client(workers))
                except RuntimeError:
                    if not master.interrupted:  # Ctrl-C also ends the workers that are starting.
                        raise
            if not master.is_over():
                _Dispatcher(master, Link(client, recipe), slice_seconds).run()
        except dask.KilledWorker as error:
            master.stop("interrupted", "The search was interrupted: a job keeps killing workers.")
            error.result = master.conclude()
            raise
        finally:
            master.save()
        return master.conclude()
