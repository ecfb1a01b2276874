"""The errors of reading and writing circuit files."""

from __future__ import annotations

from os import PathLike

_QUOTE_LENGTH = 100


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


def shorten(text: str) -> str:
    """Make a piece of a file fit to show in a terminal: short, and with no control codes."""
    shown = "".join(c if c.isprintable() else " " for c in text[:_QUOTE_LENGTH])
    return shown + "..." if len(text) > _QUOTE_LENGTH else shown


def quote(word: str) -> str:
    """Show a word from a file in a message."""
    return f"'{shorten(word)}'"
