"""Searches on a Dask cluster of the tests' own, on loopback, end at the enumerated optimum."""

import os
import signal
import time
from functools import partial
from itertools import combinations

import libdc
import numpy as np
import pytest

pytest.importorskip("distributed")
import psutil
from libdc import distributed

A = np.random.default_rng(3).integers(1, 99, (40, 8))
VALUES = {s: A[:, s].max(1).sum() for s in combinations(range(8), 5)}
BEST = max(VALUES.values())
# The paper's method and tiny slices make many jobs of a small problem.
SLICED = {"k": 5, "method": "dc1999", "slice_seconds": 1e-6}


@pytest.fixture(scope="module")
def client():
    with distributed.local_client(2) as made:
        yield made


@pytest.fixture
def merged(monkeypatch):
    results, merge = [], libdc.Solver.merge_job
    monkeypatch.setattr(libdc.Solver, "merge_job", lambda s, r: (results.append(r), merge(s, r)))
    return results


def solve(client, **keywords):
    return distributed.solve(libdc.facility, A, client=client, **(SLICED | keywords))


def assert_proved(result, best=BEST):
    assert (result.status, result.value, result.bound) == ("optimal", best, best)
    assert all(now.value <= best <= now.bound for now in result.history)


def test_the_cluster_listens_only_on_loopback(client):
    processes = [psutil.Process(pid) for pid in (os.getpid(), *client.run(os.getpid).values())]
    sockets = [one for process in processes for one in process.net_connections()]
    assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}


def test_a_built_solver_keeps_its_constraints_and_is_built_once_a_worker(client, merged, tmp_path):
    banned = max(VALUES, key=VALUES.get)[0]

    def build(matrix):
        with (tmp_path / "builders").open("a") as log:
            print(os.getpid(), file=log)
        solver = libdc.Solver(libdc.facility(matrix))
        solver.forbid([banned])
        return solver

    result = distributed.solve(build, A, client=client, progress_interval=0, **SLICED)
    assert_proved(result, max(value for s, value in VALUES.items() if banned not in s))
    builders = (tmp_path / "builders").read_text().split()
    assert len(merged) > 3
    assert len(builders) == len(set(builders)) > 1
    left = client.run(lambda dask_worker: [p for p in dask_worker.plugins if "libdc" in p])
    assert not any(left.values())


def test_a_job_returned_twice_changes_nothing(client, monkeypatch):
    results, merge = [], libdc.Solver.merge_job

    def repeat(solver, result):
        results.append(result)
        for one in result, result, results[0]:
            merge(solver, one)

    monkeypatch.setattr(libdc.Solver, "merge_job", repeat)
    assert_proved(solve(client, progress_interval=0))
    assert len(results) > 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_a_checkpoint_that_resumes(client, merged, tmp_path, number):
    def press(now):
        if merged and now.status == "running":
            signal.raise_signal(number)

    first = solve(client, checkpoint=tmp_path / "run", on_progress=press, progress_interval=0)
    assert first.status == "interrupted"
    assert first.value <= BEST <= first.bound
    second = solve(client, checkpoint=tmp_path / "run")
    assert_proved(second)
    assert second.history[0].nodes == first.statistics["nodes"]


def test_the_time_limit_holds_while_jobs_are_out(client, merged):
    def dawdle(now):
        time.sleep(max(0, 2 - now.seconds) if merged else 0)

    result = solve(client, time_limit=2, on_progress=dawdle, progress_interval=0)
    assert (result.status, "time_limit" in result.message) == ("limit", True)
    assert result.value <= BEST <= result.bound


def test_a_worker_at_its_memory_limit_stops_the_search(client):
    caller = os.getpid()

    def build(matrix):
        limit = None if os.getpid() == caller else 0
        return libdc.Solver(libdc.facility(matrix), memory_limit=limit)

    result = distributed.solve(build, A, client=client, **SLICED)
    assert (result.status, "memory_limit" in result.message) == ("limit", True)
    assert result.value <= BEST <= result.bound


def test_a_worker_with_another_problem_is_refused(client):
    caller = os.getpid()
    with pytest.raises(libdc.FormatError, match="another problem"):
        distributed.solve(
            lambda a: libdc.facility(a + (os.getpid() != caller)), A, client=client, **SLICED
        )


def test_a_worker_killed_in_mid_job_changes_nothing(client, tmp_path):
    caller, calls = os.getpid(), []

    def f(items):
        if os.getpid() != caller:
            calls.append(None)
            if len(calls) == 20 and not (tmp_path / "killed").exists():
                (tmp_path / "killed").touch()
                os.kill(os.getpid(), signal.SIGKILL)
        return A[:, items].max(1, initial=0).sum()

    result = distributed.solve(libdc.Oracle, f, 8, client=client, progress_interval=0, **SLICED)
    assert (tmp_path / "killed").exists()
    assert_proved(result)


def test_an_easy_problem_starts_no_cluster(monkeypatch):
    monkeypatch.delattr(distributed, "local_client")
    assert distributed.solve(libdc.linear, [1, -2, 3]).selected == [0, 2]


def test_the_default_is_a_local_cluster(merged):
    best = max(A[:, s].max(1).sum() for s in combinations(range(5), 2))
    assert_proved(distributed.solve(libdc.facility, A[:, :5], workers=1, **SLICED | {"k": 2}), best)
    assert merged


def test_bad_arguments_are_refused_and_a_damaged_checkpoint_is_kept(tmp_path):
    with pytest.raises(TypeError, match="what makes the problem"):
        distributed.solve(libdc.facility(A))
    with pytest.raises(libdc.FileError, match="cannot write"):
        solve(None, checkpoint=tmp_path / "missing" / "run")
    (tmp_path / "run").write_text("notes")
    with pytest.raises(libdc.FormatError, match="no libdc checkpoint"):
        solve(None, checkpoint=tmp_path / "run")
    assert (tmp_path / "run").read_text() == "notes"


@pytest.mark.parametrize("sourcing", ["single", "split"])
def test_the_flows_of_a_capacitated_problem_come_back(client, sourcing):
    costs, demands = A[:14, :6], A[14:28, 0]
    room = demands.sum() // 3 + 4
    build = partial(libdc.capacitated, costs, room, demands=demands, sourcing=sourcing)
    result = distributed.solve(build, client=client, k=3, slice_seconds=1e-6)
    assert result.status == "optimal"
    assert result.value == pytest.approx(libdc.solve(build(), 3).value)
    clients, sites, shares = map(np.array, zip(*result.flows, strict=True))
    assert shares @ costs[clients, sites] == pytest.approx(result.value)
    assert np.bincount(sites, shares * demands[clients]).max() <= room + 1e-9
