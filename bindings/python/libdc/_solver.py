"""The search: options, constraints, parts, stepping and watching."""

import ctypes
import logging
import math
import os
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from typing import TypeAlias, overload

from ._arrays import Inputs, sized
from ._elements import counted, mask_notes
from ._errors import ArgumentError, NotSubmodularError, StateError
from ._flows import listed_flows, sourcing_of
from ._interrupt import CtrlC, in_main_thread, on_ctrl_c
from ._interval import Interval, constraint, read_witness
from ._native import DC, Handle, callback, decode, lib, listed, output, sentences, written
from ._options import describe
from ._oracle import Oracle
from ._parts import Bounder, Brancher, Reducer
from ._result import Event, Progress, Result, Witness, with_notes
from ._types import Data, Elements, Path

Setting: TypeAlias = float | str | None

_STATES = "running", "optimal", "within_accuracy", "infeasible", "limit", "interrupted"
_STATUSES = {getattr(DC, state.upper()): state for state in _STATES}
_EVENTS = {code: name[6:].lower() for name, code in vars(DC).items() if name.startswith("EVENT_")}
_OPTIONS = describe("solver")
_STATISTICS = describe("statistics")
_ANY_NODES = 2**63 - 1

_logger = logging.getLogger("libdc")
_log_line = callback("dc_log_fn", lambda line: _logger.info("%s", decode(line)))


def _sizes(
    n: int, k: int | None, at_least: int | None, at_most: int | None
) -> tuple[int, int] | None:
    if at_least is None and at_most is None:
        return None if k is None else (k, k)
    if k is not None:
        raise ArgumentError("give either k, or at_least and at_most")
    least = at_least or 0
    return least, max(least, n) if at_most is None else at_most


class Solver(Handle):
    """Searches for the best set: of exactly k elements, or of `at_least` to `at_most`.

    The chosen elements' `costs` stay within `budget`, and `start` is a known solution. Other
    keywords are the options of `describe("solver")`, also read and set as `solver["time_limit"]`.
    Constraints and parts must be added before the first step.
    """

    _c_type = "dc_solver"
    _free = lib.dc_solver_free

    def __init__(
        self,
        oracle: Oracle,
        k: int | None = None,
        *,
        at_least: int | None = None,
        at_most: int | None = None,
        costs: Data = None,
        budget: float | None = None,
        force: Elements | None = None,
        forbid: Elements | None = None,
        start: Elements | None = None,
        **options: Setting,
    ) -> None:
        self._open(lib.dc_solver_create, oracle)
        self._oracle = oracle
        self._history: list[Progress] = []
        self._notes: list[str] = []  # on the reading of its constraints
        for name, value in options.items():
            self[name] = value
        if (sizes := _sizes(oracle.n, k, at_least, at_most)) is not None:
            self.set_size(*sizes)
        if (costs is None) != (budget is None):
            raise ArgumentError("costs and budget go together")
        if budget is not None:
            self.add_budget(costs, budget)
        for items, use in (force, self.force), (forbid, self.forbid), (start, self.offer):
            if items is not None:
                use(items)

    def __setitem__(self, name: str, value: Setting) -> None:
        """Sets an option. None stands for the default."""
        if value is None or name not in _OPTIONS:  # The library's error lists the names.
            lib.dc_solver_set_text(self, name, _OPTIONS.get(name, {}).get("default", ""))
        elif isinstance(value, str):
            lib.dc_solver_set_text(self, name, value)
        else:
            lib.dc_solver_set_number(self, name, value)

    def __getitem__(self, name: str) -> float | str:
        if _OPTIONS.get(name, {}).get("type") == "text":
            return decode(output(ctypes.c_char_p, lib.dc_solver_get_text, self, name))
        return float(output(ctypes.c_double, lib.dc_solver_get_number, self, name))

    def set_size(self, at_least: int, at_most: int) -> None:
        lib.dc_solver_set_size(self, at_least, at_most)

    def add_constraint(
        self,
        items: Elements,
        coefficients: Data = None,
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        """Keeps the sum of the chosen items' coefficients, 1 by default, within the limits."""
        elements = self._oracle.n, self._oracle.labels
        arguments, notes = constraint(items, coefficients, lower, upper, *elements)
        lib.dc_solver_add_constraint(self, *arguments)
        self._notes += notes

    def add_budget(self, costs: Data, budget: float) -> None:
        inputs = Inputs()
        array = inputs.vector(costs, self._oracle.n, "costs", self._oracle.labels)
        lib.dc_solver_add_budget(self, array, inputs.limit(budget, "budget"))
        self._notes += inputs.notes

    def _fix(self, fix: Callable[..., None], items: Elements, name: str) -> None:
        array, count = counted(items, self._oracle.n, name)
        fix(self, array, count)
        self._notes += mask_notes(items, array, self._oracle.n, f"to {name}")

    def force(self, items: Elements) -> None:
        self._fix(lib.dc_solver_force, items, "force")

    def forbid(self, items: Elements) -> None:
        self._fix(lib.dc_solver_forbid, items, "forbid")

    def set_interval(self, interval: Interval) -> None:
        lib.dc_solver_set_interval(self, interval)
        self._notes += interval._notes

    def add_reducer(self, reducer: Reducer) -> None:
        self._attach(lib.dc_solver_add_reducer, reducer)

    def add_bounder(self, bounder: Bounder) -> None:
        self._attach(lib.dc_solver_add_bounder, bounder)

    def set_brancher(self, brancher: Brancher | None) -> None:
        self._attach(lib.dc_solver_set_brancher, brancher)

    def watch(self, items: Elements) -> None:
        """Makes the step that wrongly loses this solution raise CutOffError."""
        lib.dc_solver_watch(self, *counted(items, self._oracle.n, "the solution"))

    def offer(self, items: Elements) -> None:
        """Offers a solution, which is kept if it is the best so far."""
        lib.dc_solver_offer(self, *counted(items, self._oracle.n, "the solution"))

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
            error.witness = error.witness or self.witness
            error.result = error.result or self.result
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

    def solve(self, *, progress: bool = False, cooperative: bool = True) -> Result:
        """Searches until it stops; Ctrl-C stops it too. `progress` shows a tqdm bar.

        With `cooperative=False`, a worker thread never takes the GIL back, and keeps no history.
        """
        with on_ctrl_c(self.interrupt):
            if progress:
                self._solve_with_bar()
            elif cooperative or in_main_thread():  # Only between steps can Python notice Ctrl-C.
                for _ in self.steps():
                    pass
            else:
                self._advance(lib.dc_solver_run)
            return self.result

    def _solve_with_bar(self) -> None:
        with import_module("tqdm.auto").tqdm(unit=" nodes") as bar:
            for now in self.steps():
                bar.set_postfix(value=now.value, bound=now.bound, gap=now.gap, refresh=False)
                bar.update(now.nodes - bar.n)

    @overload
    def checkpoint(self) -> bytes: ...

    @overload
    def checkpoint(self, path: Path) -> None: ...

    def checkpoint(self, path: Path | None = None) -> bytes | None:
        """The search as bytes, or in a file that is replaced whole or not at all."""
        if path is None:
            return written(lib.dc_solver_save, self)
        lib.dc_solver_save_file(self, os.fsdecode(path))
        return None

    def resume(self, checkpoint: bytes | Path) -> None:
        """Replaces the search by a checkpoint of the same problem, given as bytes or as a path."""
        if isinstance(checkpoint, str | os.PathLike):
            lib.dc_solver_load_file(self, os.fsdecode(checkpoint))
        else:
            lib.dc_solver_load(self, *sized(checkpoint))

    def split_job(self, max_intervals: int = 1) -> bytes | None:
        """Hands out open intervals for another solver to `load_job`; None if none is left."""
        return written(lib.dc_solver_split, self, max_intervals) or None

    def load_job(self, job: bytes) -> None:
        """Replaces the search by a job."""
        lib.dc_solver_load_job(self, *sized(job))

    def merge_job(self, result: bytes) -> None:
        """Takes in the `checkpoint` of a solver that has worked on a job."""
        lib.dc_solver_merge(self, *sized(result))

    def statistic(self, name: str) -> float:
        """One of those that `describe("statistics")` lists."""
        return float(output(ctypes.c_double, lib.dc_solver_statistic, self, name))

    @property
    def profile(self) -> dict[str, dict[str, float]]:
        """Under the option `profile`: the statistics of each part, the slowest part first."""
        parts = {part: self._share(part) for part in sentences(lib.dc_solver_profiled_part, self)}
        return dict(sorted(parts.items(), key=lambda part: -part[1]["seconds"]))

    def _share(self, part: str) -> dict[str, float]:
        share = {}
        for name in _STATISTICS:
            with suppress(ArgumentError):  # Some, such as memory, belong to the whole search.
                share[name] = self.statistic(f"{name}:{part}")
        return share

    @property
    def notes(self) -> list[str]:
        """The oracle's notes, then what the solver has guessed or tolerated so far."""
        return list(dict.fromkeys(sentences(lib.dc_solver_note, self) + self._notes))

    @property
    def witness(self) -> Witness | None:
        """What the function was seen to do, if a step has raised NotSubmodularError."""
        sets, element = ctypes.c_void_p(), ctypes.c_int32()
        try:
            lib.dc_solver_witness(self, ctypes.byref(sets), element)
        except StateError:
            return None
        return read_witness(sets, element)

    @property
    def progress(self) -> Progress:
        return Progress(
            _STATUSES[lib.dc_solver_state(self)],
            lib.dc_solver_value(self),
            lib.dc_solver_bound(self),
            lib.dc_solver_gap(self),
            int(self.statistic("nodes")),
            self.statistic("seconds"),
        )

    @property
    def result(self) -> Result:
        """The answer so far: at any time, also after an exception."""
        selected = labels = None
        with suppress(StateError):
            selected = listed(lib.dc_solver_solution, self).tolist()
        if selected is not None and self._oracle.labels is not None:
            labels = [self._oracle.labels[element] for element in selected]
        now = self.progress
        has_flows = selected is not None and sourcing_of(self._oracle) is not None
        return Result(
            status=now.status,
            message=lib.dc_solver_message(self),
            selected=selected,
            labels=labels,
            value=now.value,
            bound=now.bound,
            gap=now.gap,
            statistics={name: self.statistic(name) for name in _STATISTICS},
            history=self._history.copy(),
            notes=self.notes,
            profile=self.profile,
            flows=listed_flows(lib.dc_solver_flows, self) if has_flows else None,
        )

    def __repr__(self) -> str:
        return with_notes(f"<Solver: {lib.dc_solver_message(self)}>", self.notes)
