"""The search: options, constraints, parts, stepping and watching."""

import ctypes
import logging
import math
import os
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module

from ._arrays import Data, Elements, counted, vector
from ._interrupt import CtrlC, in_main_thread, on_ctrl_c
from ._native import DC, Handle, callback, decode, lib, listed, output
from .errors import NotSubmodularError, StateError
from .interval import Interval, add_witness, constraint
from .options import describe
from .oracle import Oracle
from .parts import Bounder, Brancher, Reducer
from .result import Event, Progress, Result

_STATES = "running", "optimal", "within_accuracy", "infeasible", "limit", "interrupted"
_STATUSES = {getattr(DC, state.upper()): state for state in _STATES}
_EVENTS = {code: name[6:].lower() for name, code in vars(DC).items() if name.startswith("EVENT_")}
_OPTIONS = describe("solver")
_STATISTICS = describe("statistics")
_ANY_NODES = 2**63 - 1

_logger = logging.getLogger("libdc")
_log_line = callback("dc_log_fn", lambda line: _logger.info("%s", decode(line)))


def _written(function: Callable[..., None], *arguments: object) -> bytes:
    """Calls a function that ends in (bytes, capacity, size): once to measure, once to write."""
    room = ctypes.create_string_buffer(output(ctypes.c_int64, function, *arguments, None, 0))
    output(ctypes.c_int64, function, *arguments, room, len(room))
    return room.raw


class Solver(Handle):
    """Searches for the best set, of exactly k elements if k is given.

    Other keywords are the options of `describe("solver")`. Constraints and parts must be added
    before the first step.
    """

    _c_type = "dc_solver"
    _free = lib.dc_solver_free

    def __init__(self, oracle: Oracle, k: int | None = None, **options: float | str | None) -> None:
        self._open(lib.dc_solver_create, oracle)
        self.oracle = oracle
        self._history: list[Progress] = []
        if k is not None:
            self.set_size(k, k)
        self.set(**options)

    def set(self, **options: float | str | None) -> None:
        """Sets options. None stands for the default."""
        for name, value in options.items():
            if value is None:
                lib.dc_solver_set_text(self, name, _OPTIONS.get(name, {}).get("default", ""))
            elif isinstance(value, str):
                lib.dc_solver_set_text(self, name, value)
            else:
                lib.dc_solver_set_number(self, name, value)

    def get(self, name: str) -> float | str:
        if _OPTIONS.get(name, {}).get("type") == "text":
            return decode(output(ctypes.c_char_p, lib.dc_solver_get_text, self, name))
        return float(output(ctypes.c_double, lib.dc_solver_get_number, self, name))

    def set_size(self, at_least: int = 0, at_most: int | None = None) -> None:
        most = max(at_least, self.oracle.n) if at_most is None else at_most
        lib.dc_solver_set_size(self, at_least, most)

    def add_constraint(
        self,
        items: Elements,
        coefficients: Data = None,
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        """Keeps the sum of the chosen items' coefficients, 1 by default, within the limits."""
        lib.dc_solver_add_constraint(self, *constraint(items, coefficients), lower, upper)

    def add_budget(self, costs: Data, budget: float) -> None:
        array = vector(costs, self.oracle.n, "costs", self.oracle.labels)
        lib.dc_solver_add_budget(self, array, budget)

    def force(self, items: Elements) -> None:
        lib.dc_solver_force(self, *counted(items))

    def forbid(self, items: Elements) -> None:
        lib.dc_solver_forbid(self, *counted(items))

    def set_interval(self, interval: Interval) -> None:
        lib.dc_solver_set_interval(self, interval)

    def add_reducer(self, reducer: Reducer) -> None:
        self._attach(lib.dc_solver_add_reducer, reducer)

    def add_bounder(self, bounder: Bounder) -> None:
        self._attach(lib.dc_solver_add_bounder, bounder)

    def set_brancher(self, brancher: Brancher | None) -> None:
        self._attach(lib.dc_solver_set_brancher, brancher)

    def watch(self, items: Elements) -> None:
        """Makes the step that wrongly loses this solution raise CutOffError."""
        lib.dc_solver_watch(self, *counted(items))

    def offer(self, items: Elements) -> None:
        """Offers a solution, which is kept if it is the best so far."""
        lib.dc_solver_offer(self, *counted(items))

    def interrupt(self) -> None:
        """Stops the current or next step. Any thread may call it."""
        lib.dc_solver_interrupt(self)

    def on_event(self, listen: Callable[[Event], object] | None) -> None:
        def relay(kind: int, rule: bytes, element: int, side: int, amount: float) -> None:
            if listen is not None and kind in _EVENTS:
                included = None if side < 0 else side == DC.IN
                item = None if element < 0 else element
                listen(Event(_EVENTS[kind], decode(rule), item, included, amount))

        hook = None if listen is None else callback("dc_event_fn", relay)
        self._attach(lib.dc_solver_on_event, hook, None)

    def on_progress(self, listen: Callable[[Progress], object] | None) -> None:
        """Reports each better solution, every `progress_interval` seconds, and the stop."""
        solver = weakref.proxy(self)  # A cycle would put off freeing the search's memory.
        hook = listen and callback("dc_progress_fn", lambda _: listen(solver.progress))
        self._attach(lib.dc_solver_on_progress, hook, None)

    def _advance(self, work: Callable[..., None], *arguments: int) -> Progress:
        logs = _logger.isEnabledFor(logging.INFO)
        lib.dc_solver_on_log(self, _log_line if logs else None, None)
        try:
            work(self, *arguments)
        except CtrlC:
            self.interrupt()
            with suppress(CtrlC):
                lib.dc_solver_step(self, 1)
        except NotSubmodularError as error:
            sets, element = ctypes.c_void_p(), ctypes.c_int32()
            with suppress(StateError):  # It may come from a solver inside a callback.
                lib.dc_solver_witness(self, ctypes.byref(sets), element)
            add_witness(error, sets, element)
            raise
        now = self.progress
        if not self._history or now[:3] != self._history[-1][:3]:
            self._history.append(now)
        return now

    def step(self, max_nodes: int = _ANY_NODES) -> Progress:
        """Works on up to max_nodes intervals, for at most about 0.1 s."""
        with on_ctrl_c(self.interrupt):
            return self._advance(lib.dc_solver_step, max_nodes)

    def steps(self, max_nodes: int = _ANY_NODES) -> Iterator[Progress]:
        """Yields after each step, until the search stops. Leave the loop whenever you like."""
        while True:
            now = self.step(max_nodes)
            yield now
            if now.status != "running":
                return

    def solve(self, *, progress: bool = False) -> Result:
        """Searches until it stops; Ctrl-C stops it too. `progress` shows a tqdm bar."""
        with on_ctrl_c(self.interrupt):
            if progress:
                self._solve_with_bar()
            else:
                for _ in self.steps():
                    pass
            return self.result

    def run(self) -> Result:
        """Like `solve`, for worker threads: it never takes the GIL back, and keeps no history."""
        if in_main_thread():
            return self.solve()  # Only between steps can Python notice Ctrl-C.
        self._advance(lib.dc_solver_run)
        return self.result

    def _solve_with_bar(self) -> None:
        with import_module("tqdm.auto").tqdm(unit=" nodes") as bar:
            for now in self.steps():
                bar.set_postfix(value=now.value, bound=now.bound, gap=now.gap, refresh=False)
                bar.update(now.nodes - bar.n)

    def save(self) -> bytes:
        """The search as a checkpoint; or, after working on a job, the job's result."""
        return _written(lib.dc_solver_save, self)

    def load(self, checkpoint: bytes) -> None:
        """Replaces the search by a checkpoint of the same problem."""
        data = bytes(memoryview(checkpoint))
        lib.dc_solver_load(self, data, len(data))

    def save_file(self, path: str | os.PathLike[str]) -> None:
        """Replaces the file whole or not at all."""
        lib.dc_solver_save_file(self, os.fsdecode(path))

    def load_file(self, path: str | os.PathLike[str]) -> None:
        lib.dc_solver_load_file(self, os.fsdecode(path))

    def split(self, max_intervals: int = 1) -> bytes | None:
        """Hands out open intervals as a job for another solver to `load_job`, or None."""
        return _written(lib.dc_solver_split, self, max_intervals) or None

    def load_job(self, job: bytes) -> None:
        """Replaces the search by a job. Work on it for as long as you like, then `save`."""
        data = bytes(memoryview(job))
        lib.dc_solver_load_job(self, data, len(data))

    def merge(self, result: bytes) -> None:
        """Takes in what a job's solver has saved."""
        data = bytes(memoryview(result))
        lib.dc_solver_merge(self, data, len(data))

    def _statistic(self, name: str) -> float:
        return float(output(ctypes.c_double, lib.dc_solver_statistic, self, name))

    @property
    def progress(self) -> Progress:
        return Progress(
            _STATUSES[lib.dc_solver_state(self)],
            lib.dc_solver_value(self),
            lib.dc_solver_bound(self),
            lib.dc_solver_gap(self),
            int(self._statistic("nodes")),
            self._statistic("seconds"),
        )

    @property
    def result(self) -> Result:
        """The answer so far: at any time, also after an exception."""
        selected = labels = None
        with suppress(StateError):
            selected = listed(lib.dc_solver_solution, self).tolist()
        if selected is not None and self.oracle.labels is not None:
            labels = [self.oracle.labels[element] for element in selected]
        now = self.progress
        return Result(
            status=now.status,
            message=lib.dc_solver_message(self),
            selected=selected,
            labels=labels,
            value=now.value,
            bound=now.bound,
            gap=now.gap,
            statistics={name: self._statistic(name) for name in _STATISTICS},
            history=self._history.copy(),
        )

    def __repr__(self) -> str:
        return f"<Solver: {lib.dc_solver_message(self)}>"
