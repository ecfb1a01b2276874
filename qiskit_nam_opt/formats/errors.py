"""The errors of reading and writing circuit files."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike


class CircuitFileError(ValueError):
    """A file that cannot be read, or a circuit that cannot be written in a format.

    The message starts with the file and, where the fault has one, the line.
    """


class ParseError(Exception):
    """A fault found by a reader, which does not know the name of its file."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line

    def locate(self, path: str | PathLike[str], text: str) -> CircuitFileError:
        """Return the error for the user: the place, the cause, and the line itself."""
        if self.line is None:
            return CircuitFileError(f"{path}: {self}")
        lines = text.split("\n", self.line)
        source = shorten(lines[self.line - 1].strip()) if self.line <= len(lines) else ""
        return CircuitFileError(f"{path}:{self.line}: {self}\n    {source}".rstrip())


def shorten(text: str, length: int = 100) -> str:
    """Make a piece of a file fit to show in a terminal: short, and with no control codes."""
    shown = "".join(c if c.isprintable() else " " for c in text[:length])
    return shown + "..." if len(text) > length else shown


def quote(word: str) -> str:
    """Show a word from a file in a message."""
    return f"'{shorten(word)}'"


class WriteError(Exception):
    """A fault found by a writer, which does not know the name of its file."""


@contextmanager
def translated(fault: Callable[[str], Exception]) -> Iterator[None]:
    """Raise ``fault(message)`` for whatever Qiskit's readers and writers raise.

    Given bad input they raise errors of many types, and Rust panics, which are not Exceptions.
    """
    try:
        yield
    except (KeyboardInterrupt, SystemExit, ParseError, WriteError):
        raise
    except BaseException as error:
        message = str(getattr(error, "message", error)) or type(error).__name__
        raise fault(message) from error
