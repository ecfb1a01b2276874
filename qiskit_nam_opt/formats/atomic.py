"""Replace a file in one step, so that a failure leaves the old content in place."""

from __future__ import annotations

import os
import secrets
import shutil
from pathlib import Path

from .errors import CircuitFileError


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a path that is plainly not writable, before any work is spent on its content."""
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        cause = "it is a folder"
    elif not os.path.isdir(target.parent) and not _is_stream(path):
        cause = "its folder does not exist"
    elif os.path.exists(path) and not os.access(path, os.W_OK):
        cause = "it is read-only"
    elif not _is_stream(path) and not os.access(target.parent, os.W_OK):
        cause = "its folder is read-only"
    else:
        return
    raise CircuitFileError(f"{path}: cannot write the file: {cause}.")


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file through a temporary one beside it, keeping its permissions and symbolic links.

    Raises:
        CircuitFileError: If the file cannot be written.
    """
    check_writable(path)
    try:
        if _is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise CircuitFileError(f"{path}: cannot write the file: {error.strerror}.") from error


def _is_stream(path: str | os.PathLike[str]) -> bool:
    """Tell whether this is a device or a pipe, which must be written to and not replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def _replace(target: Path, data: bytes) -> None:
    temporary = target.with_name(f".nam-opt-{secrets.token_hex(8)}.tmp")
    try:
        with open(temporary, "xb") as file:
            if target.exists():
                shutil.copymode(target, temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)
