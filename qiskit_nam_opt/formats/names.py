"""The names of the formats, and the file extensions that select them."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from .errors import CircuitFileError

FORMATS = ("quipper", "qc", "qasm2", "qasm3", "qpy")
_EXTENSIONS = {f".{name}": name for name in FORMATS} | {".quip": "quipper", ".qasm": "qasm2"}


def extension(path: str | PathLike[str]) -> str:
    """Return the extension of a path in lower case, looking past a final ``.gz``."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def format_of(path: str | PathLike[str], format: str | None = None) -> str:
    """Return ``format`` if it is given, or else the format that the path's extension selects.

    Raises:
        CircuitFileError: If the format or the extension is unknown.
    """
    if format is None:
        if extension(path) not in _EXTENSIONS:
            raise CircuitFileError(
                f"{path}: cannot tell the format from the name. "
                f"End it in one of {', '.join(sorted(_EXTENSIONS))}, with or without .gz."
            )
        return _EXTENSIONS[extension(path)]
    if format not in FORMATS:
        raise CircuitFileError(f"{path}: unknown format {format!r}. Use {', '.join(FORMATS)}.")
    return format
