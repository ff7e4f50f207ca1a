"""From a planner's tables to a plan, in one call."""

import html
import math
from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from pathlib import PurePath
from typing import Any, Literal

import numpy as np

from . import _study
from ._elements import counted
from ._errors import ArgumentError
from ._file import write_file
from ._flows import sourcing_of
from ._frames import is_pandas, positions
from ._native import DC, Handle, lib, listed, written
from ._options import describe
from ._oracle import Oracle
from ._result import Result, with_notes
from ._solver import Solver
from ._study import Answer
from ._tables import Tables, has_geometry, is_path
from ._types import Data, Floats, Labels, Path

_SITE_COLUMNS = {
    "clients": "clients",
    "load": "loads",
    "mean_distance": "mean_distances",
    "worst_distance": "worst_distances",
    "fixed_cost": "fixed_costs",
}
_CONDITIONS = {
    "force": "Required to be open",
    "forbid": "Ruled out",
    "at_least": "The fewest sites allowed",
    "at_most": "The most sites allowed",
    "budget": "The budget",
    "least_load": "The least load of an open site",
    "unserved_cost": "The cost of a unit of unserved demand",
}
_LIMIT_COLUMNS = {"capacity": "capacities", "used": "used"}
# Valuing the existing sites may take as long as the first answer did, or else so long.
_LEAST_SECONDS = 2


def _state(result: Result | Answer) -> int:
    return int(getattr(DC, result.status.upper()))


def _names(labels: Labels, count: int) -> Any:
    return np.fromiter(range(count) if labels is None else labels, object, count)


class Plan(Handle):
    """The sites of a location oracle's `result`, and whom they serve. A notebook shows its page."""

    _c_type = "dc_plan"
    _free = lib.dc_plan_free

    def __init__(self, oracle: Oracle, result: Result, *, title: str | None = None) -> None:
        if result.selected is None:
            raise ArgumentError(with_notes(f"there is no plan: {result.message}", result.notes))
        sites = counted(result.selected, oracle.n, "sites")
        self._open(lib.dc_plan_create, oracle, *sites, _state(result), result.bound)
        self._oracle, self._result, self._title = oracle, result, title
        self._rows: dict[str, Data] = {}  # the frames that have a row for each site, and client
        self._answers: list[tuple[str, float, Result | Answer]] = []
        self._assign(result)
        for note in result.notes:
            lib.dc_plan_add_note(self, note)

    @property
    def result(self) -> Result:
        """The status, the value and the bound."""
        return self._result

    @property
    def notes(self) -> list[str]:
        return self._result.notes

    @property
    def covered_share(self) -> float | None:
        """The fraction of the weight within the radius; None without a radius."""
        share = float(self._numbers("covered_share")[0])
        return None if math.isnan(share) else share

    @property
    def mean_distance(self) -> float:
        """Weighted, over the clients that have a site."""
        return float(self._numbers("mean_distance")[0])

    @property
    def worst_distance(self) -> float:
        return float(self._numbers("worst_distance")[0])

    @property
    def unserved(self) -> float:
        """The weight that no site serves."""
        return float(self._numbers("unserved")[0])

    @property
    def sites(self) -> Any:
        """A pandas frame with a row for each open site."""
        chosen = self._result.selected or []
        wanted = _SITE_COLUMNS | (_LIMIT_COLUMNS if sourcing_of(self._oracle) else {})
        columns = {name: self._numbers(numbers) for name, numbers in wanted.items()}
        names = _names(self._oracle.labels, self._oracle.n)[chosen]
        whole = {"site": list(names), **columns, "clients": columns["clients"].astype(int)}
        return self._frame(whole, "sites", chosen)

    @property
    def assignments(self) -> Any:
        """A pandas frame with a row for each client. One that is split has the site of its largest
        `share`."""
        site_of = self._numbers("assignment").astype(int)
        names = _names(self._oracle.labels, self._oracle.n)
        columns = {
            "client": list(_names(self._oracle.client_labels, len(site_of))),
            "site": [names[site] if site >= 0 else None for site in site_of],
            "distance": self._numbers("distances"),
            "weight": self._numbers("weights"),
            "covered": self._numbers("covered") != 0,
        }
        if sourcing_of(self._oracle) == "split":
            clients, sites = (
                self._numbers(f"flow_{one}").astype(int) for one in ("clients", "sites")
            )
            shares = self._numbers("flow_shares")
            columns["share"] = shares[sites == site_of[clients]]
        return self._frame(columns, "clients", list(range(len(site_of))))

    @property
    def flows(self) -> Any:
        """A pandas frame with a row for each client and each of its sites, or None if unserved."""
        clients = self._numbers("flow_clients").astype(int)
        names = _names(self._oracle.labels, self._oracle.n)
        columns = {
            "client": list(
                _names(self._oracle.client_labels, len(self._numbers("weights")))[clients]
            ),
            "site": [names[int(one)] if one >= 0 else None for one in self._numbers("flow_sites")],
            **{name: self._numbers(f"flow_{name}s") for name in ("share", "amount", "distance")},
        }
        return self._frame(columns, "clients", clients.tolist())

    @property
    def further_answers(self) -> Any:
        """A pandas frame with a row for each further answer: each k, what-if and alternative."""
        names = _names(self._oracle.labels, self._oracle.n)
        rows = [
            (
                question,
                names[int(subject)] if question == "what_if" else subject,
                *(one.status, one.value, one.bound),
                None if one.selected is None else list(names[one.selected]),
            )
            for question, subject, one in self._answers
        ]
        columns = "question", "subject", "status", "value", "bound", "sites"
        return import_module("pandas").DataFrame(rows, columns=columns)

    def add_answer(
        self,
        question: Literal["k", "budget", "what_if", "alternative", "before"],
        subject: float,
        result: Result | Answer,
    ) -> None:
        """Shows a further result on the page. `subject` is its k, budget, site's index or rank."""
        sites = counted(result.selected or [], self._oracle.n, "sites")
        proof = _state(result), result.value, result.bound
        lib.dc_plan_add_answer(self, question, subject, *sites, *proof)
        self._assign(result)
        self._answers.append((question, subject, result))

    def write_report(self, path: Path) -> None:
        """Writes the page of `dcsolve --report`."""
        write_file(path, self._text("html"))

    def write_geojson(self, path: Path) -> None:
        """Writes the file of `dcsolve --geojson`."""
        write_file(path, self._text("geojson"))

    def _assign(self, result: Result | Answer) -> None:
        if result.flows is not None and sourcing_of(self._oracle) == "single":
            sites = [-1 if flow.site is None else flow.site for flow in result.flows]
            lib.dc_plan_assign(self, np.array(sites, np.int32), len(sites))

    def _numbers(self, name: str) -> Floats:
        numbers: Floats = listed(lib.dc_plan_numbers, self, name, dtype=np.float64)
        return numbers

    def _text(self, file_format: str) -> bytes:
        return written(lib.dc_plan_write, self, file_format, self._title)

    def _frame(self, columns: dict[str, Any], role: str, rows: list[int]) -> Any:
        """Has the index and the geometry of the frame that the rows came from.

        Without such a frame the names are the index, as positions could join the wrong rows.
        """
        source = self._rows.get(role)
        index = next(iter(columns.values())) if source is None else source.index[rows]
        frame = import_module("pandas").DataFrame(columns, index=index)
        if source is not None and has_geometry(source):
            return frame.set_geometry(source.geometry.values[rows])
        return frame

    def _repr_html_(self) -> str:
        page = html.escape(self._text("html").decode(errors="replace"))
        return (
            f'<iframe title="Location plan" sandbox="allow-scripts" srcdoc="{page}"'
            ' style="width:100%;height:920px;border:0"></iframe>'
        )

    def __repr__(self) -> str:
        return f"Plan{repr(self._result).removeprefix('Result')}"


def _listed_names(names: Iterable[Any] | str) -> list[str]:
    return [names] if isinstance(names, str) else [str(name) for name in names]


def _site_indices(oracle: Oracle, names: Iterable[Any] | str, keyword: str) -> list[int]:
    labels = [str(label) for label in _names(oracle.labels, oracle.n)]
    return positions(_listed_names(names), labels, f"{keyword}: the list of sites")


def _row_frames(oracle: Oracle, data: Data, sites: Data, clients: Data) -> dict[str, Data]:
    """The frames whose rows are, in order, the sites and the clients."""
    shape = lib.dc_places_text(oracle, "shape")
    frames = {}
    if clients is None and shape != "pairs":
        frames["clients"] = data, lib.dc_places_client_count(oracle)
    if clients is None and shape == "points":
        frames["sites"] = data if sites is None else sites, oracle.n
    return {role: one for role, (one, n) in frames.items() if is_pandas(one) and len(one) == n}


def _existing_sites(oracle: Oracle, names: Iterable[Any] | str) -> list[int]:
    """Those that are named, and those that the tables mark."""
    marks = listed(lib.dc_places_numbers, oracle, "existing", dtype=np.float64)
    return sorted({*_site_indices(oracle, names, "existing"), *np.flatnonzero(marks).tolist()})


def _sizes(k: int | range | None, add: int | range | None, existing: int) -> range | None:
    if add is not None and (k is not None or existing == 0):
        raise ArgumentError("add needs existing sites, and takes the place of k")
    given, base = (k, 0) if add is None else (add, existing)
    if given is None:
        return None
    sizes = given if isinstance(given, range) else range(given, given + 1)
    if sizes.step != 1 or not sizes:
        raise ArgumentError(f"{sizes} is no range of sizes such as range(2, 9)")
    return range(sizes.start + base, sizes.stop + base)


def _conditions(keywords: dict[str, Any]) -> list[str]:
    """What the page's reader cannot know otherwise."""
    details = {words: np.ravel(keywords.get(name, [])) for name, words in _CONDITIONS.items()}
    return [f"{words}: {', '.join(map(str, one))}." for words, one in details.items() if len(one)]


def _ask_further(
    made: Plan, solver: Solver, sizes: range | None, what_if: bool, alternatives: int
) -> None:
    """Ctrl-C in one search leaves the later questions unasked."""
    status = made.result.status
    if sizes is not None and len(sizes) > 1 and status != "interrupted":
        status, answers, _ = _study.frontier(solver, sizes)
        for answer in answers:
            made.add_answer("k", answer.subject, answer)
    if what_if and status != "interrupted":
        status, answers, _ = _study.what_if(solver)
        for answer in answers:
            made.add_answer("what_if", answer.subject, answer)
    if alternatives and status != "interrupted":
        for answer in _study.alternatives(solver, alternatives).answers:
            made.add_answer("alternative", answer.subject + 1, answer)


def _before(oracle: Oracle, kept: list[int], seconds: float) -> Result | Answer:
    """With capacities it takes a search to value the existing sites."""
    if sourcing_of(oracle) is None:
        return Answer(0, "running", kept, None, oracle(kept), math.nan, math.nan, math.nan)
    solver = Solver(oracle, len(kept), force=kept, time_limit=seconds)
    return replace(solver.solve(), selected=kept)


def _shortfall(before: Result | Answer | None) -> list[str]:
    if not isinstance(before, Result) or before.flows is not None:
        return []
    if before.status != "infeasible":
        return ["The search stopped before it found whether the existing sites alone will do."]
    return [f"The existing sites alone cannot serve the demand:{before.message.partition(':')[2]}"]


def _limit_options(keywords: dict[str, Any]) -> dict[str, Any]:
    """A capacity or a least load is one number for all sites, or the name of a column."""
    for name in keywords.keys() & {"capacity", "least_load"}:
        if isinstance(keywords[name], str) and f"{name}_column" not in keywords:
            keywords[f"{name}_column"] = keywords.pop(name)
        elif np.ndim(keywords[name]) > 0 or isinstance(keywords[name], str | dict):
            raise ArgumentError(f"{name} is one number, or the name of a column of the sites")
    return keywords


def plan(
    data: Data,
    k: int | range | None = None,
    *,
    problem: str = "median",
    sites: Data = None,
    clients: Data = None,
    existing: Iterable[Any] = (),
    add: int | range | None = None,
    what_if: bool = False,
    alternatives: int = 0,
    title: str | None = None,
    **keywords: Any,
) -> Plan:
    """Chooses sites for a table of points, pairs or distances, as `dcsolve` does.

    `data`, `sites` and `clients` are frames, GeoDataFrames or paths. Other keywords are those of
    `read`, such as `radius` and `weight_column`, and of `solve`. `existing`, `force`, `forbid` and
    `start` list the names of sites. With a range for `k` or `add`, the plan is the best of all its
    sizes, and the page has each. `capacity`, a number or the name of a column, turns capacities
    on. If no plan is found, an ArgumentError says why.
    """
    keywords = _limit_options({name: one for name, one in keywords.items() if one is not None})
    options = {name: keywords.pop(name) for name in keywords.keys() & describe("reader").keys()}
    is_limited = (k, add) != (None, None) or keywords.keys() & {"at_most", "budget"}
    if problem in {"median", "max-cover", "center"} and not is_limited:
        raise ArgumentError(f"the problem {problem} needs k, add, at_most or a budget")
    sources = {"data": data, "sites": sites, "clients": clients}
    tables = Tables(sources, {"problem": problem, **options})
    oracle = tables.read()

    lists = keywords.keys() & {"force", "forbid", "start"}
    keywords |= {name: _listed_names(keywords[name]) for name in lists}
    conditions = _conditions(keywords | options)
    keywords |= {name: _site_indices(oracle, keywords[name], name) for name in lists}
    kept = _existing_sites(oracle, existing)
    keywords["force"] = sorted({*kept, *keywords.get("force", [])})
    sizes = _sizes(k, add, len(kept))
    if sizes is not None and keywords.keys() & {"at_least", "at_most"}:
        raise ArgumentError("give either k or add, or at_least and at_most")
    if sizes is not None:
        keywords |= {"at_least": sizes[0], "at_most": sizes[-1]}
    progress = keywords.pop("progress", False)
    solver = Solver(oracle, **keywords)
    result = solver.solve(progress=progress)
    seconds = min(max(result.seconds, _LEAST_SECONDS), float(solver["time_limit"]) / 10)
    before = _before(oracle, kept, seconds) if kept else None

    notes = [*conditions, *tables.notes, *map(tables.reworded, result.notes), *_shortfall(before)]
    title = title or (PurePath(data).name if is_path(data) else None)
    made = Plan(oracle, replace(result, notes=notes), title=title)
    made._rows = _row_frames(oracle, data, sites, clients)
    _ask_further(made, solver, sizes, what_if, alternatives)
    if before is not None:
        made.add_answer("before", 0, before)
    return made
