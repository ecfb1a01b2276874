"""Cut a circuit into maximal two-qubit blocks and read each in its best form."""

from typing import Final

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import CircuitInstruction, QuantumCircuit
from qiskit.circuit.library import UnitaryGate

from qiskit_nam_opt.bridge import fast
from qiskit_nam_opt.stages.lifting.strands import Strands
from qiskit_nam_opt.stages.lifting.su2 import IDENTITY, Matrix, rz, then
from qiskit_nam_opt.stages.lifting.weyl import Form, shortest_form

_Entry = tuple[Matrix, Matrix, bytes, bool]
"""A gate on each qubit of a block, a two-qubit gate's matrix, and whether that one is reversed."""

_EXCHANGE: Final = np.ix_([0, 2, 1, 3], [0, 2, 1, 3])


def read_blocks(circuit: QuantumCircuit) -> Strands:
    """The circuit as joints, one-qubit gates and the instructions that are neither."""
    reader = _Reader(circuit.num_qubits)
    index = {qubit: i for i, qubit in enumerate(circuit.qubits)}
    for item in fast.instructions(circuit):
        reader.read(item, [index[qubit] for qubit in item.qubits])
    for wire in index.values():
        reader.flush(wire)
    reader.strands.finish()
    return reader.strands


class _Block:
    def __init__(self, first: int, second: int) -> None:
        self.wires = (first, second)
        self.entries: list[_Entry] = []


class _Reader:
    def __init__(self, width: int) -> None:
        self.strands = Strands(width)
        self.loose: list[Matrix] = [IDENTITY] * width  # gates since the last two-qubit gate
        self.open: list[_Block | None] = [None] * width
        self.forms: dict[tuple[_Entry, ...], Form] = {}
        self.constants: dict[str, Matrix] = {}
        self.gates: dict[bytes, Form] = {}

    def read(self, item: CircuitInstruction, wires: list[int]) -> None:
        standard = item.is_standard_gate()
        if standard and len(wires) == 1 and not item.is_parameterized():
            self.loose[wires[0]] = then(self.loose[wires[0]], self.matrix(item))
            return
        known = standard or (item.name == "unitary" and isinstance(item.operation, UnitaryGate))
        if known and 1 <= len(wires) <= 2 and not item.is_parameterized():
            if len(wires) == 1:
                self.loose[wires[0]] = then(self.loose[wires[0]], item.matrix.ravel().tolist())
            else:
                self.add(item.matrix.tobytes(), *wires)
            return
        for wire in wires:
            self.flush(wire)
        if standard and item.name == "rz":
            self.strands.diagonal(item, wires[0])
        else:
            self.strands.wall(item, wires)

    def matrix(self, item: CircuitInstruction) -> Matrix:
        """The matrix of a standard gate on one qubit."""
        name = item.name
        if name == "rz":
            return rz(item.params[0])
        if name in self.constants:
            return self.constants[name]
        matrix: Matrix = item.matrix.ravel().tolist()
        if not item.params:
            self.constants[name] = matrix
        return matrix

    def add(self, gate: bytes, a: int, b: int) -> None:
        block = self.open[a]
        if block is None or block is not self.open[b]:
            self.flush(a)
            self.flush(b)
            block = self.open[a] = self.open[b] = _Block(a, b)
        first, second = block.wires
        block.entries.append((self.loose[first], self.loose[second], gate, a != first))
        self.loose[a] = self.loose[b] = IDENTITY

    def flush(self, wire: int) -> None:
        """Pass on everything that is held for a wire."""
        block = self.open[wire]
        if block is not None:
            first, second = block.wires
            self.open[first] = self.open[second] = None
            key = tuple(block.entries)
            if key not in self.forms:
                self.forms[key] = self.best_form(block.entries)
            self.strands.extend(self.forms[key], first, second)
        if self.loose[wire] is not IDENTITY:
            self.strands.turn(wire, self.loose[wire])
            self.loose[wire] = IDENTITY

    def best_form(self, entries: list[_Entry]) -> Form:
        """A block's own gates show its structure best, unless they are too many or hide a SWAP."""
        own = Form()
        for first, second, gate, reverse in entries:
            if gate not in self.gates:
                self.gates[gate] = shortest_form(_array(gate))
            own.turn(first, second)
            own.extend(self.gates[gate], reverse)
        if len(entries) == 1:
            return own
        shortest = shortest_form(_product(entries))
        return shortest if shortest.swaps or shortest.cost < own.cost else own


def _array(gate: bytes) -> NDArray[np.complex128]:
    return np.frombuffer(gate, dtype=np.complex128).reshape(4, 4)


def _product(entries: list[_Entry]) -> NDArray[np.complex128]:
    product = np.eye(4, dtype=np.complex128)
    for first, second, gate, reverse in entries:
        if first is not IDENTITY or second is not IDENTITY:
            pairs = np.multiply.outer(second, first).reshape(2, 2, 2, 2)
            product = pairs.transpose(0, 2, 1, 3).reshape(4, 4) @ product
        product = (_array(gate)[_EXCHANGE] if reverse else _array(gate)) @ product
    return product
