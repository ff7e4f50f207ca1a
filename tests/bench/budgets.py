"""Facility location, coverage and influence under a budget: libdc beside two exact solvers.

The peers are submodKC (Hao, Zhou, Xu and Fu), with its algorithm dual-rs, and the solver of Muench
and Raach. libdc runs with its built-in oracle, and seeing the function only through C callbacks.
Times are each process's processor time, with reading. A ratio is the faster peer's time over
libdc's.
"""

import argparse
import json
import math
import re
import signal
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from .harness import TOLERANCE
from .report import Table, mean_text, processor, ratio_text
from .submodular import MODES, Answer, instance_names, run, run_libdc, time_text
from .submodular_instances import DECIMALS, Instance, generate

# Clients, candidates and the budget, such that submodKC takes from 0.05 s to over 20.
DEFAULT = {
    "facility": ["100-100-4", "60-60-6", "200-100-4", "100-50-7"],
    "coverage": ["150-150-5", "100-100-6", "300-100-6", "200-200-5"],
    "influence": ["200-200-8", "150-150-10", "400-200-8", "100-100-14"],
}
SUBMODKC_FUNCTIONS = {"facility": "loc", "coverage": "cov", "influence": "inf"}
MUENCH_RAACH_FUNCTIONS = {"coverage": 0, "facility": 1, "influence": 2}
HEADINGS = ("submodKC, s", "Muench-Raach, s", "Built-in, s", "Ratio", "Callbacks, s", "Ratio")

# Muench and Raach take whole costs, whose sum must fit 31 bits, and add in single precision.
COST_UNIT = 2.0**-20
SINGLE_TOLERANCE = 1e-5


def generate_for_peers(name: str) -> Instance:
    """In influence, all of a source's links have one probability, as Muench and Raach need."""
    instance = generate(name)
    if instance.family != "influence":
        return instance
    random = np.random.default_rng(instance.matrix.shape)
    chances = random.integers(1, 10**DECIMALS, size=instance.matrix.shape[1]) / 10**DECIMALS
    return replace(instance, matrix=(instance.matrix > 0) * chances)


def run_submodkc(
    options: argparse.Namespace, instance: Instance, folder: Path
) -> tuple[Answer, Instance]:
    """Its answer, and the instance with the costs that it drew, from 0.4 to 1.6."""
    lines = [instance.weights] if instance.family == "coverage" else []
    source, result = folder / "instance.csv", folder / "result.json"
    with source.open("w") as file:
        for line in [*lines, *instance.matrix]:
            print(*(f"{number:.{DECIMALS}f}" for number in line), sep=",", file=file)
    flags = ["-i", source, "-o", result, "-f", SUBMODKC_FUNCTIONS[instance.family]]
    flags += ["-a", "dual-rs", "-w", instance.k, "-g", "uniform", "-s", options.seed]
    _, seconds = run(options, options.submodkc.absolute(), *flags, "-t", options.time_limit)
    found = json.loads(result.read_text())
    answer = Answer(not found["early_stop"], found["best_val"], found["best_set"], seconds)
    return answer, replace(instance, costs=np.array(found["weights"], dtype=np.float64))


def muench_raach_files(instance: Instance) -> dict[str, object]:
    assert instance.costs is not None
    costs = np.round(instance.costs / COST_UNIT).astype(int).tolist()
    columns = instance.matrix.T
    if instance.family == "facility":
        return {"LOC_benefits": columns.tolist(), "LOC_weights": costs}
    if instance.family == "coverage":
        return {
            "COV_Items": [np.flatnonzero(column).tolist() for column in columns],
            "COV_Groundsetvalues": instance.weights.tolist(),
            "COV_Itemsweights": costs,
        }
    return {
        "INF_connections": (columns > 0).astype(int).tolist(),
        "INF_probability": columns.max(axis=1).tolist(),
        "INF_weights": costs,
    }


def run_muench_raach(
    options: argparse.Namespace, instance: Instance, folder: Path, to_beat: float
) -> Answer:
    """The best of its chosen variants, each stopped once it cannot be that. It reports no set."""
    for name, content in muench_raach_files(instance).items():
        (folder / f"{name}.json").write_text(json.dumps(content))
    command = [options.muench_raach.absolute(), round(instance.k / COST_UNIT)]
    command += [MUENCH_RAACH_FUNCTIONS[instance.family]]
    best = Answer(False, -math.inf, [], math.ceil(to_beat))
    for variant in options.variants:
        limit = ["prlimit", f"--cpu={math.ceil(best.seconds)}", "--core=0"]
        try:
            output, seconds = run(options, *limit, *command, variant, folder=folder)
        except subprocess.TimeoutExpired:
            continue
        except subprocess.CalledProcessError as error:
            if -error.returncode in (signal.SIGKILL, signal.SIGXCPU):
                continue
            raise
        value = re.search(r"optimal solution value: (\S+)", output)
        if value is None:
            sys.exit(f"Muench and Raach's solver printed no value: {output}")
        if seconds < best.seconds:
            best = Answer(True, float(value[1]), [], seconds)
    return best


def is_sound(instance: Instance, answer: Answer) -> bool:
    """Whether the set keeps the budget and has its stated value."""
    assert instance.costs is not None
    return instance.costs[answer.solution].sum() <= instance.k * (1 + TOLERANCE) and math.isclose(
        answer.value, instance.value(answer.solution), rel_tol=TOLERANCE
    )


def faults_of(name: str, instance: Instance, answers: dict[str, Answer]) -> list[str]:
    best = max(answer.value for answer in answers.values() if answer.solution)
    faults = []
    for solver, answer in answers.items():
        tolerance = TOLERANCE if answer.solution else SINGLE_TOLERANCE
        if (answer.solution and not is_sound(instance, answer)) or (
            answer.proved and not math.isclose(answer.value, best, rel_tol=tolerance)
        ):
            faults.append(f"{name}: the best value is {best}, but {solver} gave {answer}")
    return faults


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", default=list(DEFAULT), help="families, or like coverage-200-100-8")
    add("--dcsolve", type=Path, required=True, help="its folder has tests/submodular_driver")
    add("--submodkc", type=Path, required=True, help="a submodKC binary")
    add("--muench-raach", type=Path, required=True, help="a binary of their solver")
    add("--variants", type=int, nargs="+", default=[7], help="of theirs (default: %(default)s)")
    add("--seed", type=int, default=1, help="of the costs (default: %(default)s)")
    add("--time-limit", type=float, default=20, help="seconds a run (default: %(default)s)")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="an option of libdc")
    options = parser.parse_args()
    options.driver = options.dcsolve.parent / "tests" / "submodular_driver"
    options.cpu_time = True
    return options


def main() -> None:
    options = parse_options()
    names = instance_names(options.names, DEFAULT)
    print(f"{processor()}; processor time of one run\n")
    table = Table("Instance".ljust(max(map(len, names))), *HEADINGS, "Gains")
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    faults = []
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            first, instance = run_submodkc(options, generate_for_peers(name), Path(folder))
            peers = {
                "submodKC": first,
                "Muench and Raach": run_muench_raach(
                    options, instance, Path(folder), first.seconds
                ),
            }
            ours = {mode: run_libdc(options, instance, Path(folder), mode) for mode in MODES}
        faster = min(answer.seconds for answer in peers.values())
        cells = [time_text(answer) for answer in peers.values()]
        for mode, answer in ours.items():
            ratios[instance.family, mode].append(faster / answer.seconds)
            cells += [time_text(answer), ratio_text(faster / answer.seconds)]
        table.add(name, *cells, f"{ours['callbacks'].evaluations:,}")
        faults += faults_of(name, instance, peers | ours)

    print("\nThe faster peer's time over libdc's, in geometric mean and at least:")
    for (family, mode), found in ratios.items():
        print(f"- {family}, {mode}: {mean_text(found)} and {ratio_text(min(found))}")
    if faults:
        sys.exit("\n".join(faults))
    print("Every proved value agrees with the others.")


if __name__ == "__main__":
    main()
