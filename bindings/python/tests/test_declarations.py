"""The binding covers the headers, and reads them as a compiler does."""

import os
import re
import subprocess
from pathlib import Path

import libdc
from libdc import _native

SOURCE = "".join(path.read_text() for path in Path(libdc.__file__).parent.rglob("*.py"))
DECLARED = _native.DECLARATIONS


def test_every_function_of_the_headers_is_reached():
    assert set(re.findall(r"\blib\.(dc_\w+)", SOURCE)) == set(DECLARED.functions)


def test_every_callback_type_is_reached():
    assert set(re.findall(r'callback\(\s*"(dc_\w+)"', SOURCE)) == set(DECLARED.callbacks)


def test_every_error_has_a_class():
    codes = {code for name, code in DECLARED.constants.items() if name.startswith("DC_ERROR_")}
    assert codes == set(_native._ERRORS)


def test_the_parser_misses_no_function():
    text = "".join(path.read_text() for path in _native.HEADERS.glob("*.h"))
    assert len(re.findall(r"^DC_API", text, re.MULTILINE)) == len(DECLARED.functions)


def test_the_compiler_agrees_with_the_parsed_declarations():
    lines = ["#include <stdint.h>", "#define const", "#include <dc/dc.h>"]
    typed = {f"&{name}": signature for name, signature in DECLARED.functions.items()}
    typed |= {f"({name})0": signature for name, signature in DECLARED.callbacks.items()}
    for name, signature in typed.items():
        pointer = f"{signature.result} (*)({', '.join(signature.parameters) or 'void'})"
        lines.append(f'_Static_assert(_Generic({name}, {pointer}: 1, default: 0), "{name}");')
    lines += [f'_Static_assert({name} == {code}, "");' for name, code in DECLARED.constants.items()]
    command = [
        os.environ.get("CC", "cc"),
        "-fsyntax-only",
        f"-I{_native.HEADERS.parent}",
        "-xc",
        "-",
    ]
    subprocess.run(command, input="\n".join(lines), text=True, check=True)
