"""The public names and signatures are permanent, and are the same in Python and Julia."""

import inspect
import pickle
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import libdc
import pytest

KEPT = Path(__file__).with_name("names.txt").read_text().splitlines()
JULIA = (Path(__file__).parents[2] / "julia" / "test" / "names.txt").read_text().splitlines()
# docs/julia.md has the reasons.
IN_JULIA = {
    "logdet": "log_determinant",
    "read": "read_problem",
    "read_bytes": "read_problem",
    "sites": "open_sites",
}
ONLY_IN_PYTHON = {"client_labels", "copy", "indices", "n", "plot", "progress"}
ONLY_IN_JULIA = {"DCError", "callback_stacktrace", "code", "find_label", "on_log", "version"}


def signature(name, function):
    parameters = inspect.signature(function).parameters.values()
    plain = [one.replace(annotation=one.empty) for one in parameters if one.name != "self"]
    return f"{name}{inspect.Signature(plain)}"


def class_lines(name, kind):
    if issubclass(kind, Exception):
        bases = [base.__name__ for base in kind.__bases__]
        yield f"{name}: {', '.join(bases)}"
    else:
        yield signature(name, kind)
    inherited = {*dir(tuple), *dir(OSError)} if issubclass(kind, tuple | Exception) else set()
    stored = {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    for member in sorted(set(dir(kind)) - inherited - stored - set(getattr(kind, "_fields", ()))):
        if not member.startswith("_"):
            value = getattr(kind, member)
            yield signature(f"{name}.{member}", value) if callable(value) else f"{name}.{member}"


def public_lines(module, prefix=""):
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.isclass(value):
            yield from class_lines(prefix + name, value)
        else:
            yield signature(prefix + name, value)


def test_the_public_names_are_the_kept_ones():
    """names.txt may only grow: by a line, or by an argument with a default."""
    assert list(public_lines(libdc)) == [line for line in KEPT if "distributed." not in line]


def test_the_names_for_dask_are_the_kept_ones():
    pytest.importorskip("distributed")
    from libdc import distributed

    kept = [line for line in KEPT if "distributed." in line]
    assert list(public_lines(distributed, "distributed.")) == kept


def test_nothing_else_looks_public():
    assert {name for name in dir(libdc) if name[0] != "_"} - {"distributed"} == set(libdc.__all__)
    assert b"libdc._" not in pickle.dumps(libdc.maximize(len, 2))


def keywords(lines, pattern):
    """Each name without its class or `!`, and the keywords that it takes."""
    found = {}
    for line in lines:
        name = re.match(r"(?:\w+\.)?(\w+)", line)[1]
        found.setdefault(name, set()).update(re.findall(pattern, line))
    return found


def test_julia_has_the_same_names_and_keywords():
    shared = [line for line in KEPT if not re.match(r"distributed|\w*(Error|Selection)", line)]
    python = keywords(shared, r"(\w+)=")
    julia = keywords(JULIA, r"\w+")
    records = {
        "Answer",
        "Event",
        "Flow",
        "Places",
        "Progress",
        "Study",
        "Witness",
    }  # Named tuples there.
    wanted = {IN_JULIA.get(name, name) for name in python.keys() - ONLY_IN_PYTHON - records}
    result_fields = {field.name for field in fields(libdc.Result)}
    assert wanted == julia.keys() - ONLY_IN_JULIA - (result_fields - python.keys())
    for name in python.keys() & julia.keys() - {"Result", "maximize", "minimize", "solve"}:
        assert python[name] <= julia[name], name
