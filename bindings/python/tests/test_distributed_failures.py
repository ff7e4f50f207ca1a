"""Whatever befalls a Dask cluster, a search ends at the optimum or with a true bound.

Each cluster is the test's own, on loopback. Most keep their workers in this process, for speed.
"""

import asyncio
import logging
import os
import signal
import threading
from itertools import combinations

import libdc
import numpy as np
import pytest

dask = pytest.importorskip("distributed")
from libdc import _dask_link, distributed  # noqa: E402

A = np.random.default_rng(3).integers(1, 99, (40, 8))
BEST = max(A[:, s].max(1).sum() for s in combinations(range(8), 5))
# Many jobs of a small problem. The time limit only keeps a stall from lasting for ever.
SLICED = {"k": 5, "method": "dc1999", "slice_seconds": 1e-6, "time_limit": 120}


@pytest.fixture(autouse=True)
def frequent_census(monkeypatch):
    monkeypatch.setattr(_dask_link, "_CENSUS_SECONDS", 0.05)


@pytest.fixture
def client():
    cluster = dask.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
    )
    with cluster, dask.Client(cluster.scheduler_address, set_as_default=False) as made:
        made.own_cluster = cluster
        yield made


@pytest.fixture
def scheduler(client):
    return client.own_cluster.scheduler


def with_a_start():
    return libdc.Solver(libdc.facility(A), start=range(5))


def solve(client, *steps, **keywords):
    """Once a job is back, takes each step in turn, and again for as long as it returns False."""
    left = list(steps)

    def listen(now):
        if left and now.nodes > 2 and now.status == "running" and left[0]() is not False:
            left.pop(0)

    keywords = SLICED | {"on_progress": listen, "progress_interval": 0} | keywords
    result = distributed.solve(with_a_start, client=client, **keywords)
    assert not left
    return result


def assert_proved(result):
    assert (result.status, result.value, result.bound, result.notes) == ("optimal", BEST, BEST, [])


def assert_cut_short(result, status, *notes):
    assert result.status == status
    assert A[:, result.selected].max(1).sum() == result.value <= BEST <= result.bound
    assert len(result.notes) == len(notes)
    assert all(words in note for words, note in zip(notes, result.notes, strict=True))


def resize(client, workers):
    client.own_cluster.scale(workers)
    client.own_cluster.sync(client.own_cluster._correct_state)


def intercept(scheduler, operation, before):
    """Awaits `before()` ahead of each such request."""
    handler = scheduler.handlers[operation]

    async def intercepted(comm, **arguments):
        await before()
        if dask.utils.has_keyword(handler, "comm"):
            arguments["comm"] = comm
        answer = handler(**arguments)
        return await answer if asyncio.iscoroutine(answer) else answer

    scheduler.handlers[operation] = intercepted


def test_the_search_waits_for_new_workers_when_all_are_gone(client, monkeypatch, caplog):
    monkeypatch.setattr(_dask_link, "_EMPTY_CENSUSES", 1)
    outage = [lambda: resize(client, 0), lambda: "no workers" in caplog.text]
    assert_proved(solve(client, *outage, lambda: resize(client, 1)))


def test_jobs_do_not_wait_for_a_paused_worker(client, scheduler):
    async def pause():
        (worker,) = client.own_cluster.workers.values()
        while any(task.state != "memory" for task in scheduler.tasks.values()):
            await asyncio.sleep(0.01)
        worker.memory_manager.memory_pause_fraction = False
        worker.status = dask.core.Status.paused
        while scheduler.running:
            await asyncio.sleep(0.01)

    steps = [lambda: client.own_cluster.sync(pause), lambda: bool(scheduler.unrunnable)]
    assert_proved(solve(client, *steps, lambda: resize(client, 2)))


def test_a_search_without_workers_keeps_its_limit_and_says_why(client):
    resize(client, 0)
    assert_cut_short(solve(client, time_limit=2), "limit", "no workers")


def test_a_slow_result_is_merged(client, scheduler):
    delays = [1.5, 1.5]
    intercept(scheduler, "gather", lambda: asyncio.sleep(delays.pop() if delays else 0))
    assert_proved(solve(client))
    assert not delays


def test_cancelled_jobs_run_again(client):
    def cancel():
        client.cancel([dask.Future(key, client) for key in list(client.futures)])

    assert_proved(solve(client, *[cancel] * 5))


def test_workers_that_have_lost_the_problem_get_it_again(client, scheduler):
    def forget():
        (name,) = [name for name in scheduler.worker_plugins if "libdc" in name]
        client.unregister_worker_plugin(name)

    assert_proved(solve(client, forget))
    assert not [name for name in scheduler.worker_plugins if "libdc" in name]


def test_a_failure_to_send_the_problem_or_to_fetch_a_result_is_made_good(client, scheduler):
    failures = {"register_worker_plugin": [OSError("a worker died")], "gather": [OSError("reset")]}
    for operation, errors in failures.items():

        async def fail(errors=errors):
            if errors:
                raise errors.pop()

        intercept(scheduler, operation, fail)
    assert_proved(solve(client))
    assert not any(failures.values())


def test_a_lost_scheduler_leaves_the_best_answer_and_a_checkpoint(client, tmp_path):
    path = tmp_path / "run"
    result = solve(client, client.own_cluster.close, checkpoint=path)
    assert_cut_short(result, "interrupted", "scheduler")
    assert result.history[-1].status == "interrupted"
    solver = libdc.Solver(libdc.facility(A), 5)
    solver.resume(path)
    assert solver.progress[1:3] == (result.value, result.bound)
    assert solver.solve().value == BEST


def test_a_closed_client_leaves_the_best_answer(client):
    assert_cut_short(solve(client, client.close), "interrupted", "client was closed")
    assert_cut_short(solve(client), "interrupted", "client was closed")


@pytest.mark.parametrize("end", ["time_limit", "ctrl-c", "silence"])
@pytest.mark.parametrize("operation", ["ncores", "register_worker_plugin", "gather"])
def test_a_scheduler_that_does_not_answer_holds_nothing_up(
    client, scheduler, monkeypatch, operation, end
):
    monkeypatch.setattr(_dask_link, "_CLOSING_SECONDS", 0)
    over = threading.Event()

    async def hang():
        if end == "ctrl-c" and not presses:
            presses.append(os.kill(os.getpid(), signal.SIGINT))
        while not over.is_set():
            await asyncio.sleep(0.01)

    presses = []
    intercept(scheduler, operation, hang)
    if end == "silence":
        monkeypatch.setattr(_dask_link, "_CENSUS_TIMEOUT_SECONDS", 0.05)
        intercept(scheduler, "processing", hang)
    try:
        result = solve(client, time_limit=0.5 if end == "time_limit" else 120)
    finally:
        over.set()
    notes = ["stopped answering"] if end == "silence" else []
    assert_cut_short(result, "limit" if end == "time_limit" else "interrupted", *notes)


@pytest.mark.parametrize("error", [FileNotFoundError, TimeoutError, ValueError])
def test_a_jobs_own_exception_is_not_taken_for_the_clusters(client, error):
    def build():
        if threading.current_thread() is not threading.main_thread():
            raise error("from the job")
        return libdc.facility(A)

    with pytest.raises(error, match="from the job"):
        distributed.solve(build, client=client, **SLICED)


def test_the_only_worker_is_killed_again_and_again(tmp_path):
    caller = os.getpid()

    def deadly(deaths):
        if os.getpid() != caller and len(list(tmp_path.iterdir())) < deaths:
            (tmp_path / str(os.getpid())).touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return libdc.Solver(libdc.facility(A), start=range(5))

    def kill():
        os.kill(*client.run(os.getpid).values(), signal.SIGKILL)

    with distributed.local_client(1) as client:
        assert_proved(solve(client, kill))
        client.cluster.scheduler.allowed_failures = 0
        assert_proved(distributed.solve(deadly, 2, client=client, **SLICED))
        with pytest.raises(dask.KilledWorker) as raised:
            distributed.solve(deadly, 99, client=client, **SLICED)
        assert_cut_short(raised.value.result, "interrupted")
        client.wait_for_workers(1)  # Dask cannot close a cluster while it restarts a worker.


def test_ctrl_c_that_ends_a_starting_cluster_leaves_the_best_answer(monkeypatch):
    def fail_to_start(**_):
        if pressed:
            signal.raise_signal(signal.SIGINT)
        raise RuntimeError("Nanny failed to start.")

    monkeypatch.setattr(dask, "LocalCluster", fail_to_start)
    pressed = True
    assert_cut_short(solve(None), "interrupted")
    pressed = False
    with pytest.raises(RuntimeError, match="failed to start"):
        solve(None)


def test_a_pipe_gets_only_the_last_checkpoint(client, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        assert_proved(solve(client, checkpoint=tmp_path / "pipe", checkpoint_every=1e-6))
        solver = libdc.Solver(libdc.facility(A), 5)
        solver.resume(pipe.read())
    assert solver.progress[1:3] == (BEST, BEST)
