"""What accuracy buys: seconds to a proof within 0, 0.1, 1 and 5%, as a table and a plot."""

from pathlib import Path

from matplotlib.figure import Figure

from .harness import Run, argument_parser, find_instances, run_dcsolve
from .report import Table, processor, seconds_text

PERCENTAGES = (0, 0.1, 1, 5)


def plot(runs: dict[str, list[Run]], time_limit: float, path: Path) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    labels = [f"{percentage}%" for percentage in PERCENTAGES]
    for name, series in runs.items():
        axes.plot(labels, [run.seconds for run in series], marker="o", label=name)
    axes.axhline(time_limit, color="grey", linestyle="--", label="time limit")
    axes.set(xlabel="Relative accuracy", ylabel="Seconds to a proof", yscale="log")
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argument_parser(__doc__, ["koerkel-ghosh"])
    parser.add_argument("--plot", type=Path, help="a picture to write")
    options = parser.parse_args()
    print(f"{processor()}\n")
    table = Table("Instance", *(f"{percentage}%, s" for percentage in PERCENTAGES))
    runs = {}
    for instance in find_instances(options.data, options.names):
        runs[instance.name] = [
            run_dcsolve(options, instance, "--relative-accuracy", str(percentage / 100))
            for percentage in PERCENTAGES
        ]
        table.add(instance.name, *map(seconds_text, runs[instance.name]))
    if options.plot is not None:
        plot(runs, options.time_limit, options.plot)


if __name__ == "__main__":
    main()
