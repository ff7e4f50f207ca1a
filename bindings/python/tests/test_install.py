"""Each way to install works in a fresh environment outside the checkout."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
CHECK = """
import importlib.resources, libdc
assert importlib.resources.files(libdc).joinpath("py.typed").is_file()
assert libdc.maximize(len, 3, k=2).value == 2
assert b"libClp" not in libdc._native.LIBRARY.read_bytes()
"""

# Each way compiles the library anew.
WAYS = ["folder", "git", "wheel"] if os.environ.get("DC_LONG_TESTS") == "all" else ["wheel"]


@pytest.mark.skipif(not os.environ.get("DC_LONG_TESTS"), reason="DC_LONG_TESTS is not set")
@pytest.mark.parametrize("way", WAYS)
def test_an_install_has_the_package_and_the_command(way, tmp_path):
    unset = "DC_LIBRARY", "DC_WITH_CLP", "PYTHONPATH"
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    environment["SKBUILD_CMAKE_DEFINE"] = "CMAKE_C_FLAGS_RELEASE=-O0"  # It compiles sooner.

    def run(*command):
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    run(sys.executable, "-m", "venv", "venv")
    source = f"git+{ROOT.as_uri()}" if way == "git" else ROOT
    if way == "wheel":
        run("venv/bin/pip", "wheel", "--no-deps", ROOT)
        (source,) = tmp_path.glob("libdc-*-py3-none-*.whl")
    run("venv/bin/pip", "install", source)
    run("venv/bin/python", "-c", CHECK)
    assert "optimal" in run("venv/bin/dcsolve", ROOT / "examples/data/depots.txt", "--json")
