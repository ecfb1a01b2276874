"""The counts by which candidates are compared."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from qiskit.circuit import QuantumCircuit
from qiskit.converters import circuit_to_dag
from qiskit.dagcircuit import DAGCircuit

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

    def add(self, dag: DAGCircuit, wires: Sequence[int]) -> None:
        index = dict(zip(dag.qubits, wires, strict=True))
        names = dag.count_ops(recurse=False)
        self.t += names.get("t", 0) + names.get("tdg", 0)
        self.size += sum(names.values())
        self.wide += sum(not node.is_control_flow() for node in dag.multi_qubit_ops())
        for node in dag.two_qubit_ops():
            if not node.is_control_flow():
                a, b = node.qargs
                self.pairs[pair(index[a], index[b])] += 1
        for node in dag.control_flow_op_nodes():
            for body in node.op.blocks:
                self.add(circuit_to_dag(body, False), [index[qubit] for qubit in node.qargs])


def tally(source: DAGCircuit | QuantumCircuit) -> Tally:
    dag = source if isinstance(source, DAGCircuit) else circuit_to_dag(source, False)
    counts = Tally()
    counts.add(dag, range(dag.num_qubits()))
    return counts
