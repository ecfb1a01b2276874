"""The counts by which candidates are compared."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from qiskit.circuit import QuantumCircuit

from qiskit_nam_opt.bridge import fast

Pair = tuple[int, int]
"""Two qubit indices, the lower first."""


def pair(a: int, b: int) -> Pair:
    return (a, b) if a < b else (b, a)


@dataclass
class Tally:
    """Counts of a circuit, with each body of its control flow counted once."""

    pairs: Counter[Pair] = field(default_factory=Counter)
    wide: int = 0  # gates on three or more qubits
    t: int = 0
    size: int = 0

    @property
    def two_qubit(self) -> int:
        return self.pairs.total()

    def add(self, circuit: QuantumCircuit, wires: Sequence[int]) -> None:
        index = dict(zip(circuit.qubits, wires, strict=True))
        names = circuit.count_ops()
        self.t += names.get("t", 0) + names.get("tdg", 0)
        self.size += len(circuit)
        for item in fast.instructions(circuit):
            qubits = item.qubits
            if item.is_control_flow():
                for body in item.operation.blocks:
                    self.add(body, [index[qubit] for qubit in qubits])
            elif len(qubits) < 2 or item.is_directive():
                continue
            elif len(qubits) == 2:
                self.pairs[pair(index[qubits[0]], index[qubits[1]])] += 1
            else:
                self.wide += 1


def tally(circuit: QuantumCircuit) -> Tally:
    counts = Tally()
    counts.add(circuit, range(circuit.num_qubits))
    return counts
