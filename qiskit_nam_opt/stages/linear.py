"""Resynthesize large blocks of CNOTs, which local moves cannot see as a whole."""

from typing import Final

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import QuantumCircuit
from qiskit.circuit.library import LinearFunction
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.transpiler.passes.optimization.collect_and_collapse import (
    collect_using_filter_function,
)

_MIN_GATES: Final = 7  # the search finds the best form of fewer
_MAX_WIDTH: Final = 128


def shorten_linear_blocks(circuit: QuantumCircuit) -> QuantumCircuit | None:
    """The circuit with fewer CNOTs, perhaps on new pairs of qubits, or None if none can go."""
    dag = circuit_to_dag(circuit)
    blocks = collect_using_filter_function(
        dag, lambda node: node.name == "cx" and node.is_standard_gate(), True, _MIN_GATES
    )
    changed = False
    for block in blocks:
        qubits = list(dict.fromkeys(qubit for node in block for qubit in node.qargs))
        if not len(qubits) <= min(len(block), _MAX_WIDTH):
            continue  # a tree of CNOTs is as short as can be
        index = {qubit: i for i, qubit in enumerate(qubits)}
        gates = [(index[node.qargs[0]], index[node.qargs[1]]) for node in block]
        shorter = synthesize(gates, len(qubits))
        if shorter is not None:
            body = QuantumCircuit(len(qubits))
            for control, target in shorter:
                body.cx(control, target)
            node = dag.replace_block_with_op(block, LinearFunction(body), index, cycle_check=False)
            dag.substitute_node_with_dag(node, circuit_to_dag(body))
            changed = True
    return dag_to_circuit(dag) if changed else None


def synthesize(gates: list[tuple[int, int]], width: int) -> list[tuple[int, int]] | None:
    """Fewer ``(control, target)`` pairs with the same effect, if greed finds them.

    Each step takes off the first or last CNOT that brings the matrix and its inverse nearest to
    the identity, entry by entry.
    """
    matrix, inverse = np.eye(width), np.eye(width)
    for control, target in gates:
        _add_row(matrix, inverse, control, target)
    first: list[tuple[int, int]] = []
    last: list[tuple[int, int]] = []
    while (matrix != np.eye(width)).any():
        # A CNOT in front of the matrix is one behind its inverse.
        changes = np.array([_changes(inverse, matrix), _changes(matrix, inverse)])
        behind, control, target = map(int, np.unravel_index(changes.argmin(), changes.shape))
        if changes.min() >= 0 or len(first) + len(last) + 1 >= len(gates):
            return None
        _add_row(*((matrix, inverse) if behind else (inverse, matrix)), control, target)
        (last if behind else first).append((control, target))
    return first + last[::-1]


def _add_row(
    matrix: NDArray[np.float64], inverse: NDArray[np.float64], control: int, target: int
) -> None:
    matrix[target] = matrix[target] != matrix[control]
    inverse[:, control] = inverse[:, control] != inverse[:, target]


def _changes(matrix: NDArray[np.float64], inverse: NDArray[np.float64]) -> NDArray[np.float64]:
    """How ``_add_row`` changes the entries unlike the identity's, by control and target."""
    rows, columns = matrix @ matrix.T, inverse.T @ inverse
    changes: NDArray[np.float64] = rows.diagonal()[:, None] + columns.diagonal()
    changes -= 2 * (rows + columns)
    changes -= 2 * matrix * (1 - 2 * matrix.diagonal())
    changes -= 2 * inverse * (1 - 2 * inverse.diagonal()[:, None])
    np.fill_diagonal(changes, 0)
    return changes
