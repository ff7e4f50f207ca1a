"""Checkpoints, jobs and threads end at the optimum that enumeration finds."""

import threading
from itertools import combinations

import libdc
import numpy as np
import pytest

A = np.random.default_rng(3).integers(1, 99, (30, 12))
BEST = max(A[:, s].max(1).sum() for s in combinations(range(12), 4))


def fresh(matrix=A):
    return libdc.Solver(libdc.facility(matrix), 4, method="dc1999")


def under_way():
    solver = fresh()
    assert solver.step(5).status == "running"
    return solver


def test_a_search_resumes_from_bytes_and_from_a_file(tmp_path):
    solver, first, second = under_way(), fresh(), fresh()
    first.resume(solver.checkpoint())
    solver.checkpoint(tmp_path / "search")
    second.resume(tmp_path / "search")
    for resumed in first, second:
        assert resumed.progress[:3] == solver.progress[:3]
        assert resumed.solve().value == BEST


def test_a_damaged_or_foreign_checkpoint_is_refused():
    saved = under_way().checkpoint()
    with pytest.raises(libdc.FormatError, match="damaged"):
        fresh().resume(saved[:-1])
    with pytest.raises(libdc.Error, match="problem"):
        fresh(A + 1).resume(saved)


def test_merged_jobs_prove_the_optimum():
    solver = under_way()
    while job := solver.split_job(2):
        worker = fresh()
        worker.load_job(job)
        worker.solve()
        solver.merge_job(worker.checkpoint())
    assert (solver.result.status, solver.result.value) == ("optimal", BEST)


def test_callbacks_stay_on_the_calling_thread():
    seen = set()

    def f(items):
        seen.add(threading.get_ident())
        return A[:, items].max(1, initial=0).sum()

    assert libdc.maximize(f, 12, 4, threads=4).value == BEST
    assert seen == {threading.get_ident()}


def test_a_callback_is_told_apart_at_the_allowed_sizes_and_on_every_element():
    def solver(weights, k):
        def total(items):
            return weights[items].sum() if len(items) >= k else -np.inf

        return libdc.Solver(libdc.Oracle(total, len(weights)), k)

    for n, k in (15, 13), (300, 2):
        saved = solver(np.ones(n), k).checkpoint()
        solver(np.ones(n), k).resume(saved)
        for element in range(0, n, 7):
            with pytest.raises(libdc.FormatError, match="another problem"):
                solver(1.0 + (np.arange(n) == element), k).resume(saved)


def test_a_file_is_written_whole_through_a_link(tmp_path):
    (tmp_path / "link").symlink_to("job")
    for content in b"a\0b", b"":
        libdc.write_file(tmp_path / "link", content)
        assert (tmp_path / "job").read_bytes() == content
    with pytest.raises(libdc.FileError, match="Is a directory"):
        libdc.write_file(tmp_path, b"")
