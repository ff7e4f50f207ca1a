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
from .families.covering import center, cover, max_cover, set_cover, set_partition
from .families.location import assign, fixed_costs, hammer, location, location_from_points
from .families.logdet import design, logdet
from .families.quadratic import graph_cut, max_cut, quadratic
from .families.selection import coverage, facility, feature, influence, saturated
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
    "center",
    "cover",
    "coverage",
    "describe",
    "design",
    "facility",
    "feature",
    "fixed_costs",
    "function",
    "graph_cut",
    "hammer",
    "influence",
    "linear",
    "location",
    "location_from_points",
    "logdet",
    "max_cover",
    "max_cut",
    "maximize",
    "minimize",
    "quadratic",
    "read",
    "read_bytes",
    "saturated",
    "set_cover",
    "set_partition",
    "solve",
    "weighted_sum",
]

__version__: str = lib.dc_version()
