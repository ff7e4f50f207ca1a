"""Times this checkout beside another, in turns, on instances of every family.

Each side runs in a process of its own, with its own Python package and library. The last column
says whether the two searches were the same, by their counts, value and bound.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from .harness import ONE_THREAD
from .quadratic_instances import qubo_text
from .report import Table, mean_text, processor

CHECKOUT = Path(__file__).resolve().parents[2]
COUNTS = ("nodes", "fixed", "preserved", "solutions")

# Given the package and the folder of public data, it makes a solver.
Maker = Callable[[Any, Path], Any]


def public(name: str, problem: str | None = None, **options: Any) -> Maker:
    reading = {"problem": problem} if problem else {}
    return lambda dc, data: dc.Solver(dc.read(data / name, **reading), **options)


def made(make: Callable[[Any], Any], **options: Any) -> Maker:
    return lambda dc, _: dc.Solver(make(dc), **options)


def uniform(*shape: int) -> npt.NDArray[np.float64]:
    return np.random.default_rng(1).random(shape)


def partition(size: int, density: float, **options: Any) -> Maker:
    return made(lambda dc: dc.read_bytes(qubo_text(size, density).encode()), **options)


def with_budget(make: Maker, n: int, budget: float) -> Maker:
    def constrained(dc: Any, data: Path) -> Any:
        solver = make(dc, data)
        solver.add_constraint(range(n), 1 + uniform(n), upper=budget)
        return solver

    return constrained


def callback(dc: Any) -> Any:
    similarities = uniform(30, 30)
    return dc.Oracle(lambda items: similarities[:, items].max(1, initial=0).sum(), 30)


def influence(dc: Any) -> Any:
    return dc.influence(uniform(200, 200) ** 12)


def points(dc: Any) -> Any:
    return dc.location_from_points(uniform(1500, 2))


INSTANCES: dict[str, Maker] = {
    "location-capc": public("orlib-uncap/capc.txt"),
    "location-gap-a": public("gap-a/332GapAS.txt", node_limit=8000),
    "location-ga250a": public("koerkel-ghosh/ga250a-1", node_limit=3000),
    "location-pmed": public("orlib-pmed/pmed36.txt", node_limit=1500),
    "location-points": made(points, k=50, relative_accuracy=0.001),
    "location-budget": with_budget(public("kratica-m/MR1"), 500, 6),
    "location-dca-splp": public("bilde-krarup/B1.1", method="dca-splp"),
    "location-bilde-krarup": public("bilde-krarup/E5.1", method="bilde-krarup-a"),
    "few-picks-facility": made(lambda dc: dc.facility(uniform(200, 100)), k=6),
    "few-picks-coverage": made(lambda dc: dc.coverage(uniform(200, 200) < 0.1), k=9),
    "covering-scpc1": public("orlib-scp/scpc1.txt"),
    "covering-scpa1": public("orlib-scp/scpa1.txt"),
    "covering-center": made(lambda dc: dc.center(dc.location_from_points(uniform(400, 2))), k=12),
    "greedy": made(lambda dc: dc.facility(uniform(1500, 1500)), k=100, method="greedy"),
    "lazy-greedy": made(lambda dc: dc.feature(uniform(100, 30000)), k=500, method="lazy-greedy"),
    "interchange": made(lambda dc: dc.facility(uniform(600, 600)), k=60, method="interchange"),
    "lazy": made(lambda dc: dc.facility(uniform(100, 100)), k=5, method="lazy"),
    "lazy-budget": with_budget(made(influence, method="lazy", node_limit=20000), 200, 9),
    "lazy-callback": made(callback, k=5),
    "two-ended": partition(60, 50, method="two-ended"),
    "dc1999": partition(100, 70, method="dc1999"),
    "dca-msfr": partition(100, 90, method="dca-msfr:3"),
    "constraint-generation": public(
        "uematsu-loc/L.40.5.1.csv", "facility", k=5, method="constraint-generation"
    ),
    "concave-influence": made(influence, k=8),
    "concave-features": made(lambda dc: dc.feature(uniform(200, 400) ** 8), k=20, node_limit=3000),
    "conflict-cover": partition(400, 70),
    "quadratic-pair-split": public("biqmac-rudy/g05_60.0", method="pair-split", node_limit=20000),
    "quadratic-sparse": partition(200, 5),
    "quadratic-semidefinite": public("biqmac-rudy/g05_100.1", node_limit=100),
    "quadratic-torus": public("biqmac-large/t2g20_5555"),
    "logdet-entropy": public("mesp/Data63.dms", k=30),
    "logdet-design": made(lambda dc: dc.design(uniform(100, 15)), k=20, node_limit=3000),
    "tour-asymmetric": public("tsplib-atsp/ftv70.atsp"),
    "tour-symmetric": public("tsplib-large/kroA100.tsp", node_limit=60),
    "tour-one-tree": public("tsplib-large/kroA100.tsp", method="one-tree", node_limit=400),
    "tour-dca-atsp": public("tsplib-atsp/ftv44.atsp", method="dca-atsp", node_limit=20000),
    "tree": public("qmst-cp/n015d067C100c001Q100q001s-3i1.txt", node_limit=3000),
    "tree-xu": public("qmst-cp/n015d067C100c001Q100q001s-3i1.txt", method="xu2", node_limit=5000),
    "assignment": public("qaplib/nug15.dat"),
    "assignment-gilmore-lawler": public("qaplib/nug12.dat", method="gilmore-lawler"),
}


def solve(name: str, data: Path) -> None:
    import libdc  # Only a child knows which one.

    result = INSTANCES[name](libdc, data).solve()
    search = [result.value, result.bound, *(result.statistics[count] for count in COUNTS)]
    print(json.dumps([result.statistics["seconds"], search]))


def run(name: str, checkout: Path, library: Path, data: Path) -> tuple[float, list[float]]:
    paths = os.pathsep.join([str(checkout / "bindings/python"), str(CHECKOUT / "tests")])
    environment = os.environ | ONE_THREAD | {"PYTHONPATH": paths, "DC_LIBRARY": str(library)}
    command = [sys.executable, "-m", "bench.regression", "--solve", name, "--data", str(data)]
    seconds, search = json.loads(subprocess.check_output(command, env=environment))
    return seconds, search


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", default=[""], help="the starts of instances' names (default: all)")
    add("--dcsolve", type=Path, help="this checkout's command, beside its library")
    add("--other", type=Path, help="the other checkout")
    add("--other-library", type=Path, help="default: build/release/libdc.so in that checkout")
    add("--data", type=Path, default=os.getenv("DC_DATA_DIR"), help="default: $DC_DATA_DIR")
    add("--repeats", type=int, default=5, help="the fastest run counts (default: %(default)s)")
    add("--solve", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.solve:
        solve(options.solve, options.data)
        return
    if not (options.dcsolve and options.other and options.data):
        parser.error("it needs --dcsolve, --other and the public data")
    sides = [
        (options.other, options.other_library or options.other / "build/release/libdc.so"),
        (CHECKOUT, options.dcsolve.with_name("libdc.so")),
    ]
    print(processor(), "\n")
    table = Table("Instance".ljust(25), "Other, s", "This, s", "Ratio", "Search")
    ratios = []
    for name in (name for name in INSTANCES if name.startswith(tuple(options.names))):
        turns = [[run(name, *side, options.data) for side in sides] for _ in range(options.repeats)]
        (before, old), (now, new) = (min(runs) for runs in zip(*turns, strict=True))
        ratios.append(now / before)
        verdict = "same" if old == new else f"{old[2]:g} to {new[2]:g} nodes"
        table.add(name, f"{before:.3g}", f"{now:.3g}", f"{ratios[-1]:.2f}", verdict)
    print(f"\nThe geometric mean of the ratios is {mean_text(ratios)}.")


if __name__ == "__main__":
    main()
