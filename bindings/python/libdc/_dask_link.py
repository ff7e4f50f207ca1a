"""Carries jobs to a Dask cluster and their outcomes back, through whatever befalls the cluster.

Any call to the scheduler may take for ever. So all of them run as coroutines on the client's event
loop, and the caller's thread only reads a queue: its limits and Ctrl-C hold throughout.
"""

import asyncio
import logging
import queue
import threading
import uuid
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from ._errors import StateError
from ._jobs import Outcome, Workshop
from ._solver import Solver

try:
    dask: Any = import_module("distributed")
except ImportError as error:
    raise ImportError("libdc.distributed needs Dask: pip install 'libdc[distributed]'") from error

# Of a job that fails through the cluster's fault, and of a census that gets no answer.
_ATTEMPTS = 3
_CENSUS_SECONDS = 1.0
_CENSUS_TIMEOUT_SECONDS = 60.0
# After so many censuses in a row without a worker, the user hears why nothing happens.
_EMPTY_CENSUSES = 30
# The caller waits so long for the workers to drop the problem; then they do it on their own.
_CLOSING_SECONDS = 3.0

_logger = logging.getLogger("libdc")


class Returned(NamedTuple):
    job: bytes
    worker: str
    outcome: Outcome


class SchedulerLostError(Exception):
    """Its text is a sentence on how."""


class _Problem(dask.WorkerPlugin):  # type: ignore[misc]
    """Dask sends a plugin once to each worker, also to one that joins later."""

    def __init__(self, build: Callable[[], Solver]) -> None:
        self.workshop = Workshop(build)

    def teardown(self, _worker: object = None, **_named: object) -> None:
        self.workshop.close()


def _run_job(problem: str, job: bytes, seconds: float) -> tuple[str, Outcome | None]:
    worker = dask.get_worker()
    plugin: _Problem | None = worker.plugins.get(problem)
    return worker.address, None if plugin is None else plugin.workshop.run(job, seconds)


def _cluster_failure(error: BaseException, future: Any) -> BaseException:
    """What to raise if this goes on. An error that is not the cluster's is raised at once."""
    if isinstance(error, dask.KilledWorker):
        return error  # type: ignore[no-any-return]
    if isinstance(error, OSError) and future.status != "error":
        return SchedulerLostError(f"The Dask scheduler could not deliver a result: {error}.")
    raise error


class Link:
    """One search's connection to a cluster. The public methods are for the caller's thread."""

    def __init__(self, client: Any, build: Callable[[], Solver]) -> None:
        self.threads: int | None = None
        """Of all the workers, at the latest census."""
        self._client, self._build = client, build
        self._problem = f"libdc-{uuid.uuid4().hex}"
        self._arrivals: queue.SimpleQueue[Returned | BaseException] = queue.SimpleQueue()
        self._closed = False
        # Only the event loop uses the rest.
        self._futures: dict[Any, str | None] = {}  # with the worker that each prefers
        self._registration: asyncio.Future[OSError | None] | None = None
        self._must_register = True
        self._start(self._watch_workers)

    def send(self, job: bytes, seconds: float, preferred: str | None) -> None:
        self._start(partial(self._see_through, job, seconds, preferred))

    def receive(self, timeout: float) -> Returned | None:
        """Raises what a job has raised, or SchedulerLostError."""
        try:
            arrival = self._arrivals.get(timeout=timeout)
        except queue.Empty:
            self._check_client()
            return None
        if isinstance(arrival, BaseException):
            self._check_client()  # A client that is closing fails in all sorts of ways.
            raise arrival
        return arrival

    def close(self, *, wait: bool) -> None:
        self._closed = True
        done = threading.Event()
        self._start(partial(self._withdraw, done))
        if wait and self._client.status == "running":
            done.wait(_CLOSING_SECONDS)

    def _check_client(self) -> None:
        if self._client.status in ("closing", "closed"):
            raise SchedulerLostError("The Dask client was closed, or its scheduler was.")
        if self._client.status != "running":
            raise SchedulerLostError("The connection to the Dask scheduler was lost.")

    def _start(self, work: Callable[[], Awaitable[None]]) -> None:
        async def reporting() -> None:
            try:
                await work()
            except BaseException as error:  # A job's SystemExit would end the loop.
                self._arrivals.put(error)

        if self._client.status != "closed":
            self._client.loop.add_callback(reporting)  # A closed loop ignores it.

    # ---- On the event loop ----

    async def _register(self) -> OSError | None:
        try:
            if not self._closed:
                await self._client.register_plugin(_Problem(self._build), name=self._problem)
        except OSError as error:  # One worker has died meanwhile, and the rest may be well.
            return error
        return None

    async def _see_through(self, job: bytes, seconds: float, preferred: str | None) -> None:
        """Submits a job again and again, until it returns or is beyond help."""
        failures = 0
        while failures < _ATTEMPTS:
            if self._registration is None or self._must_register:
                self._registration = asyncio.ensure_future(self._register())
                self._must_register = False
            registration = self._registration
            refusal = await registration
            if self._closed:
                return
            self._check_client()
            wish = {"workers": [preferred], "allow_other_workers": True} if preferred else {}
            future = self._client.submit(_run_job, self._problem, job, seconds, pure=False, **wish)
            self._futures[future], preferred = preferred, None
            try:
                worker, outcome = await future
            except (Exception, asyncio.CancelledError) as error:
                if future.cancelled():  # by client.restart(), say, or by _watch_workers
                    continue
                failure = _cluster_failure(error, future)
            else:
                if outcome is not None:
                    self._arrivals.put(Returned(job, worker, outcome))
                    return
                failure = refusal or StateError(f"the problem does not reach the worker {worker}")
                self._must_register |= self._registration is registration
            finally:
                del self._futures[future]
            failures += 1
        raise failure

    async def _census(self) -> tuple[dict[str, int], dict[str, list[str]]]:
        """The threads of each worker, and its tasks."""
        for _ in range(_ATTEMPTS):
            with suppress(OSError, asyncio.TimeoutError):
                asked = asyncio.gather(self._client.nthreads(), self._client.processing())
                return await asyncio.wait_for(asked, _CENSUS_TIMEOUT_SECONDS)
        raise SchedulerLostError("The Dask scheduler stopped answering.")

    async def _watch_workers(self) -> None:
        """Counts the threads, and frees the jobs that wait for a worker that is gone or paused.

        If no worker at all runs when a task needs one, Dask offers the task only to the worker that
        it prefers from then on, in spite of allow_other_workers.
        """
        suspects: set[Any] = set()
        empty = 0
        while not self._closed:
            threads, tasks = await self._census()
            self.threads = sum(threads.values())
            empty = 0 if threads else empty + 1
            if empty == _EMPTY_CENSUSES:
                _logger.warning("The Dask cluster has no workers; the search waits for one.")
            placed = {key for keys in tasks.values() for key in keys}
            unplaced = {
                future
                for future, preferred in self._futures.items()
                if preferred and not future.done() and future.key not in placed
            }
            # One census can miss a task, or the news of its end, that is on its way.
            if stranded := unplaced & suspects:
                await self._client.cancel(list(stranded))
            suspects = unplaced
            await asyncio.sleep(_CENSUS_SECONDS)

    async def _withdraw(self, done: threading.Event) -> None:
        try:
            await self._client.cancel([future for future in self._futures if not future.done()])
            if self._registration is not None:
                await asyncio.wait([self._registration])
                await self._client.unregister_worker_plugin(self._problem)
        finally:
            done.set()
