"""What a search reports. These are plain data, and outlive their solver."""

import reprlib
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple


def with_notes(summary: str, notes: list[str]) -> str:
    """Every repr shows the notes whole, since one that nobody sees does not help."""
    return "\n  Note: ".join([summary, *notes])


class Progress(NamedTuple):
    """The search at one moment. The optimum lies between `value` and `bound`."""

    status: str
    value: float
    bound: float
    gap: float
    nodes: int
    seconds: float


class Event(NamedTuple):
    """Something that the search did; <dc/solver.h> says what `amount` means for each kind."""

    kind: str
    rule: str
    element: int | None
    included: bool | None
    amount: float


class Flow(NamedTuple):
    """A site serves this share of a client's demand. The site is None for what is not served."""

    client: int
    site: int | None
    share: float


class Witness(NamedTuple):
    """`element` adds more to the set `larger` than to `smaller` (less, when minimising)."""

    element: int
    smaller: list[int]
    larger: list[int]


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """The best set found, and a bound that no set beats."""

    status: str
    """One of optimal, within_accuracy, infeasible, limit, interrupted and running."""
    message: str
    selected: list[int] | None
    """Ascending indices; None while there is no solution."""
    labels: list[Any] | None
    """The names of the selected elements, if the data has any."""
    value: float
    bound: float
    gap: float
    statistics: dict[str, float]
    history: list[Progress]
    notes: list[str] = field(default_factory=list)
    """What was guessed, ignored or tolerated, in sentences."""
    profile: dict[str, dict[str, float]] = field(default_factory=dict)
    """Under the option `profile`: the statistics of each part, the slowest part first."""
    flows: list[Flow] | None = None
    """With capacities and a solution: who is served where, by client."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"notes": [], "profile": {}, **state})  # A pickle of 1.0 has neither.

    @property
    def nodes(self) -> int:
        return int(self.statistics["nodes"])

    @property
    def seconds(self) -> float:
        return self.statistics["seconds"]

    def plot(self, axes: Any = None) -> Any:
        """Draws value and bound over time with matplotlib, and returns the axes."""
        if axes is None:
            axes = import_module("matplotlib.pyplot").subplots()[1]
        seconds = [moment.seconds for moment in self.history]
        for name in ("value", "bound"):
            heights = [getattr(moment, name) for moment in self.history]
            axes.step(seconds, heights, ".-", where="post", label=name)
        axes.set_xlabel("seconds")
        axes.legend()
        return axes

    def __repr__(self) -> str:
        return with_notes(self._summary(), self.notes)

    def _summary(self) -> str:
        if self.selected is None:
            return f"Result(status={self.status!r}, message={self.message!r})"
        short = reprlib.Repr()
        short.maxlist = 12
        labels = "" if self.labels is None else f", labels={short.repr(self.labels)}"
        return (
            f"Result(status={self.status!r}, selected={short.repr(self.selected)}{labels}, "
            f"value={self.value:.10g}, bound={self.bound:.10g}, gap={self.gap:.3g})"
        )
