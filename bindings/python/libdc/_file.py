"""Files that are written as checkpoints are."""

import os

from ._arrays import sized
from ._native import lib
from ._types import Path


def write_file(path: Path, content: bytes) -> None:
    """Replaces a file whole or not at all, so that a reader never meets half a job or result."""
    lib.dc_write_file(os.fsdecode(path), *sized(content))
