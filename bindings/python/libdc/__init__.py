"""The best subset under diminishing returns, with a bound on the optimum."""

from . import _native
from ._errors import (
    ArgumentError,
    CallbackError,
    CutOffError,
    Error,
    FileError,
    FormatError,
    NotSubmodularError,
    OutOfMemoryError,
    StateError,
)
from ._families.assignment import assignment, general_assignment, permutation
from ._families.box import box, box_point
from ._families.capacitated import capacitated
from ._families.covering import center, cover, max_cover, set_cover, set_partition
from ._families.host import problem
from ._families.leveling import leveling_bound
from ._families.location import (
    assign,
    client_count,
    fixed_costs,
    hammer,
    location,
    location_from_points,
)
from ._families.logdet import design, logdet
from ._families.places import Places, nearest, places
from ._families.quadratic import graph_cut, max_cut, quadratic
from ._families.selection import coverage, facility, feature, influence, saturated
from ._families.tour import tour, tour_element, tour_items, tour_order
from ._families.tree import spanning_tree
from ._file import write_file
from ._interval import Interval
from ._one_call import maximize, minimize, solve
from ._options import describe
from ._oracle import Oracle, linear, weighted_sum
from ._parts import Bounder, Brancher, Reducer
from ._plan import Plan, plan
from ._reader import read, read_bytes, read_costs
from ._result import Event, Flow, Progress, Result, Witness
from ._selectors import (
    FacilityLocationSelection,
    FeatureBasedSelection,
    GraphCutSelection,
    MaxCoverageSelection,
    SaturatedCoverageSelection,
)
from ._solver import Solver
from ._study import Answer, Study, alternatives, frontier, what_if

__all__ = [
    "Answer",
    "ArgumentError",
    "Bounder",
    "Brancher",
    "CallbackError",
    "CutOffError",
    "Error",
    "Event",
    "FacilityLocationSelection",
    "FeatureBasedSelection",
    "FileError",
    "Flow",
    "FormatError",
    "GraphCutSelection",
    "Interval",
    "MaxCoverageSelection",
    "NotSubmodularError",
    "Oracle",
    "OutOfMemoryError",
    "Places",
    "Plan",
    "Progress",
    "Reducer",
    "Result",
    "SaturatedCoverageSelection",
    "Solver",
    "StateError",
    "Study",
    "Witness",
    "alternatives",
    "assign",
    "assignment",
    "box",
    "box_point",
    "capacitated",
    "center",
    "client_count",
    "cover",
    "coverage",
    "describe",
    "design",
    "facility",
    "feature",
    "fixed_costs",
    "frontier",
    "general_assignment",
    "graph_cut",
    "hammer",
    "influence",
    "leveling_bound",
    "linear",
    "location",
    "location_from_points",
    "logdet",
    "max_cover",
    "max_cut",
    "maximize",
    "minimize",
    "nearest",
    "permutation",
    "places",
    "plan",
    "problem",
    "quadratic",
    "read",
    "read_bytes",
    "read_costs",
    "saturated",
    "set_cover",
    "set_partition",
    "solve",
    "spanning_tree",
    "tour",
    "tour_element",
    "tour_items",
    "tour_order",
    "weighted_sum",
    "what_if",
    "write_file",
]

__version__: str = _native.lib.dc_version()

# Tracebacks and pickles name this module, so that the private ones are free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
