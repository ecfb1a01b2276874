"""Choose a format by a file's extension, and read it."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from qiskit import QuantumCircuit, qasm2

from .errors import ParseError
from .qc_reader import read_qc
from .quipper_reader import read_quipper
from .text import read_text


def load(path: str | PathLike[str]) -> QuantumCircuit:
    """Read a circuit from a Quipper, .qc or OpenQASM 2 file."""
    suffix = Path(Path(path).name.removesuffix(".gz")).suffix
    text = read_text(path)
    try:
        return {".qc": read_qc, ".quipper": read_quipper, ".qasm": qasm2.loads}[suffix](text)
    except ParseError as error:
        raise error.locate(path, text) from None
