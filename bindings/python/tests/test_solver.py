"""Callbacks, parts, stepping, interruption and the lifetimes of handles."""

import gc
import logging
import math
import os
import random
import signal
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path

import libdc
import numpy as np
import pytest

A = np.random.default_rng(2).random((12, 9))


def served(items):
    return A[:, items].max(1, initial=0).sum()


BEST = max(served(list(items)) for items in combinations(range(9), 3))


def endless():
    return libdc.Solver(libdc.facility(np.random.default_rng(0).random((300, 200))), 20)


def test_a_function_is_optimised_in_either_sense():
    assert libdc.maximize(served, 9, k=3, accuracy=0, time_limit=None).value == pytest.approx(BEST)
    assert libdc.minimize(lambda s: -served(s), 9, k=3).bound == pytest.approx(-BEST)
    with pytest.raises(ValueError, match="maximize"):
        libdc.minimize(libdc.facility(A))


def test_gains_may_work_from_a_running_state():
    state, batches = [], []

    def gains(items, candidates):
        assert state == items
        batches.append(candidates)
        return [served([*state, candidate]) - served(state) for candidate in candidates]

    changes = {"add": state.append, "undo": lambda _: state.pop()}
    result = libdc.maximize(served, 9, 3, gains=gains, monotone=True, **changes)
    assert batches and result.value == pytest.approx(BEST)


def test_an_exception_keeps_its_traceback_and_the_search_can_go_on():
    calls = []

    def flaky(items):
        calls.append(items)
        return 1 / 0 if len(calls) == 20 else served(items)

    solver = libdc.Solver(libdc.Oracle(flaky, 9), 3)
    with pytest.raises(ZeroDivisionError) as caught:
        solver.solve()
    assert traceback.extract_tb(caught.tb)[-1].name == "flaky"
    assert solver.solve().value == pytest.approx(BEST)


@pytest.mark.parametrize("answer", [None, math.nan, "1"])
def test_a_callback_must_return_a_number(answer):
    with pytest.raises(libdc.CallbackError):
        libdc.maximize(lambda _: answer, 3)


def test_too_few_gains_are_refused():
    with pytest.raises(libdc.CallbackError, match="0 gains"):
        libdc.maximize(served, 9, 3, gains=lambda *_: [])


def test_a_callback_cannot_reenter_its_solver():
    solver = libdc.Solver(libdc.Oracle(lambda _: solver.step(), 3))
    with pytest.raises(libdc.StateError):
        solver.solve()


def test_a_breach_of_submodularity_comes_with_its_witness():
    def f(items):
        return len(items) ** 2 - 3 * len(items)

    solver = libdc.Solver(libdc.Oracle(f, 6), 3)
    assert solver.witness is libdc.facility(A).find_violation() is None
    with pytest.raises(libdc.NotSubmodularError) as caught:
        solver.solve()
    assert caught.value.witness == solver.witness
    assert len(caught.value.result.selected) == 3
    assert caught.value.result.bound == float("inf")
    for element, smaller, larger in solver.witness, libdc.Oracle(f, 6).find_violation():
        assert set(smaller) < set(larger)
        assert f([*larger, element]) - f(larger) > f([*smaller, element]) - f(smaller)


def test_parts_work_alone():
    oracle, interval = libdc.linear([2, -1, 3]), libdc.Interval(3)
    assert libdc.Brancher(oracle, "largest-gain")(interval)[0] == 2
    assert libdc.Bounder(oracle, "khachaturov")(interval) == 5
    greedy = libdc.Bounder(oracle, "greedy")
    assert greedy.solution is None
    assert (greedy(interval), greedy.solution) == (5, ([0, 2], 5))
    before = interval.copy()
    assert libdc.Reducer(oracle, "pp").reduce(interval) == 0
    assert (list(interval), list(before)) == ([True, False, True], [None] * 3)
    assert repr(interval) == "<Interval: 2 in, 1 out, 0 free>"


def test_a_search_can_be_put_together_from_parts():
    oracle, events, reports = libdc.facility(A), [], []
    solver = libdc.Solver(oracle, 3, method="custom")
    solver.add_reducer(libdc.Reducer(oracle, "pp"))
    solver.add_bounder(libdc.Bounder(oracle, lambda sets: served(sets.included + sets.free)))
    solver.set_brancher(libdc.Brancher(oracle, lambda sets: (sets.free[-1], False)))
    solver.on_event(events.append)
    solver.on_progress(reports.append)
    gc.collect()
    steps = list(solver.steps(1))
    assert len(steps) > 1 and steps[-1].status == reports[-1].status == "optimal"
    assert all(now.value - 1e-9 <= BEST <= now.bound + 1e-9 for now in steps)
    assert {event.included for event in events if event.kind == "branched"} == {False}
    assert (solver["method"], solver["accuracy"]) == ("custom", 0)


def test_a_false_bound_is_caught_by_watching():
    oracle = libdc.facility(A)
    solver = libdc.Solver(oracle, 3, method="custom")
    solver.add_bounder(libdc.Bounder(oracle, lambda _: -math.inf))
    solver.watch([0, 1, 2])
    with pytest.raises(libdc.CutOffError):
        solver.solve()


def test_constraints_of_an_interval_and_of_the_solver_hold():
    interval = libdc.Interval(5)
    interval[4] = False
    interval.set_size(1, 2)
    interval.add_constraint([2, 3], upper=1)
    solver = libdc.Solver(libdc.linear([1, 2, 3, 4, 5]))
    solver.set_interval(interval)
    solver.add_constraint([1, 3], [2, 2], upper=3)
    assert (interval.size, solver.solve().value) == ((1, 2), 5)


def test_ctrl_c_from_another_thread_keeps_the_incumbent():
    solver = endless()
    while solver.step().gap == math.inf:
        pass
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    result = solver.solve()
    assert (result.status, len(result.selected)) == ("interrupted", 20)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_ctrl_c_cuts_a_callback_short_and_the_search_can_go_on():
    calls = []

    def slow(items):
        calls.append(items)
        if len(calls) == 20:
            signal.raise_signal(signal.SIGINT)
            pytest.fail("the callback went on")
        return served(items)

    solver = libdc.Solver(libdc.Oracle(slow, 9), 3)
    assert solver.solve().status == "interrupted"
    assert solver.solve().value == pytest.approx(BEST)


def test_the_gil_is_free_while_c_runs():
    solver = endless()
    solver["time_limit"] = 20
    with ThreadPoolExecutor() as pool:
        running = pool.submit(solver.solve, cooperative=False)
        time.sleep(0.1)  # If C held the GIL, this would return only after the time limit.
        solver.interrupt()
        assert running.result().status == "interrupted"


def test_logs_bar_and_plot_show_the_search(caplog, capsys):
    figure = pytest.importorskip("matplotlib.figure")
    with caplog.at_level(logging.INFO, "libdc"):
        result = libdc.maximize(served, 9, 3, progress=True)
    assert caplog.records and "gap=0" in capsys.readouterr().err
    lines = result.plot(figure.Figure().subplots()).lines
    assert [line.get_ydata()[-1] for line in lines] == pytest.approx([BEST] * 2)


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="needs /proc")
def test_handles_dropped_in_any_order_leave_nothing():
    count = {"": 1_500, "all": 100_000}.get(os.environ.get("DC_LONG_TESTS", ""), 20_000)
    shuffle = random.Random(0).shuffle

    def resident_bytes_after(solves):
        for turn in range(solves):
            oracle = libdc.Oracle(len, 2) if turn % 2 else libdc.facility([[1, 0], [0, 1], [0, 0]])
            handles = [oracle, libdc.Solver(oracle, 1), libdc.Bounder(oracle, "khachaturov")]
            handles[1].add_bounder(handles[2])
            if turn % 3 == 0:
                oracle.cycle = handles.copy()
            assert list(handles[1].steps())[-1].value == 1
            del oracle
            shuffle(handles)
            handles.clear()
            if turn % 100 == 0:
                gc.collect(1)
        gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")

    before = resident_bytes_after(500)
    # Over 20,000 solves, losing malloc's smallest block in each would exceed this.
    assert resident_bytes_after(count) - before < 2**19
