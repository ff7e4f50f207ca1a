"""The best subset under diminishing returns, with a bound on the optimum."""

from ._native import lib
from .errors import (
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
from .families.assignment import assignment, general_assignment, permutation
from .families.box import box, box_point
from .families.covering import center, cover, max_cover, set_cover, set_partition
from .families.host import problem
from .families.leveling import leveling_bound
from .families.location import assign, fixed_costs, hammer, location, location_from_points
from .families.logdet import design, logdet
from .families.quadratic import graph_cut, max_cut, quadratic
from .families.selection import coverage, facility, feature, influence, saturated
from .families.tour import tour, tour_element, tour_items, tour_order
from .families.tree import spanning_tree
from .interval import Interval
from .one_call import maximize, minimize, solve
from .options import describe
from .oracle import Oracle, function, linear, weighted_sum
from .parts import Bounder, Brancher, Reducer
from .reader import FileOracle, Places, read, read_bytes
from .result import Event, Progress, Result
from .selectors import (
    FacilityLocationSelection,
    FeatureBasedSelection,
    GraphCutSelection,
    MaxCoverageSelection,
    SaturatedCoverageSelection,
)
from .solver import Solver

__all__ = [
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
    "FileOracle",
    "FormatError",
    "GraphCutSelection",
    "Interval",
    "MaxCoverageSelection",
    "NotSubmodularError",
    "Oracle",
    "OutOfMemoryError",
    "Places",
    "Progress",
    "Reducer",
    "Result",
    "SaturatedCoverageSelection",
    "Solver",
    "StateError",
    "assign",
    "assignment",
    "box",
    "box_point",
    "center",
    "cover",
    "coverage",
    "describe",
    "design",
    "facility",
    "feature",
    "fixed_costs",
    "function",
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
    "permutation",
    "problem",
    "quadratic",
    "read",
    "read_bytes",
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
]

__version__: str = lib.dc_version()
