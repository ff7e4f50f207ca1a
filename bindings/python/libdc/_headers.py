"""Reads the declarations of the public headers, so that none is copied by hand."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Signature:
    """C types without `const` or spaces, such as "double*"."""

    result: str
    parameters: tuple[str, ...]


@dataclass(frozen=True)
class Declarations:
    functions: dict[str, Signature]
    callbacks: dict[str, Signature]
    constants: dict[str, int]


def _plain(c_type: str) -> str:
    return re.sub(r"\bconst\b|\s", "", c_type)


def _signatures(pattern: str, text: str) -> dict[str, Signature]:
    found = {}
    for result, name, parameters in re.findall(pattern, text):
        named = [] if parameters.strip() == "void" else parameters.split(",")
        types = tuple(_plain(re.sub(r"\w+\s*$", "", parameter)) for parameter in named)
        found[name] = Signature(_plain(result), types)
    return found


def parse(folder: Path) -> Declarations:
    text = "\n".join(path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.h")))
    text = re.sub(r"(?s:/\*.*?\*/)|(?m:^#.*$)", "", text)
    return Declarations(
        _signatures(r"DC_API\s+([\w\s*]+?)\b(dc_\w+)\(([^)]*)\);", text),
        _signatures(r"typedef\s+(\w+)\s*\(\*(dc_\w+)\)\(([^)]*)\);", text),
        {name: int(value) for name, value in re.findall(r"\b(DC_\w+)\s*=\s*(-?\d+)", text)},
    )
