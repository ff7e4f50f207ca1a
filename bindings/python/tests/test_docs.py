"""The snippets of the README and of the manual run, and print what they say."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from libdc import _native

ROOT = Path(__file__).parents[3]


def snippets(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert found
    return "".join(found)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/plans.md", "docs/capacities.md"]
)
def test_python_snippets_print_what_they_say(page, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    code = snippets(page, "python")
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", code, re.MULTILINE)


def test_the_c_snippet_proves_its_answer(tmp_path):
    host, folder = tmp_path / "host", _native.LIBRARY.resolve().parent
    flags = [f"-I{ROOT / 'include'}", f"-L{folder}", f"-Wl,-rpath,{folder}", "-ldc"]
    command = [os.environ.get("CC", "cc"), "-xc", "-", "-o", host, *flags]
    subprocess.run(command, input=snippets("README.md", "c"), text=True, check=True)
    assert b"see 8 rooms, and no pair sees more than 8" in subprocess.check_output(host)
