"""What a gate that is not standard stands for."""

import numpy as np
from qiskit.circuit import Gate, Instruction, Operation, QuantumCircuit
from qiskit.circuit.library import UnitaryGate
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator
from qiskit.synthesis import TwoQubitWeylDecomposition
from qiskit.transpiler.passes import HighLevelSynthesis

_EXACT = 1e-11


def definition_of(operation: Operation) -> QuantumCircuit | None:
    """A circuit that assumes nothing of its qubits, or None if the operation is a wall."""
    if isinstance(operation, UnitaryGate) and operation.num_qubits == 2:
        return _exact_two_qubit(operation)
    definition = getattr(operation, "definition", None)
    if definition is not None:
        # A condition inside refers to the definition's own bits, so it cannot be taken out.
        conditional = definition.num_clbits and definition.has_control_flow_op()
        return None if conditional or definition.num_vars else definition
    if isinstance(operation, Instruction) and not _is_library_gate(operation):
        return None
    wrapper = QuantumCircuit(operation.num_qubits, operation.num_clbits)
    wrapper.append(operation, wrapper.qubits, wrapper.clbits)
    try:
        opened = HighLevelSynthesis(qubits_initially_zero=False)(wrapper)
    except QiskitError:  # a control or a power of a gate that has no definition
        return None
    stuck = any(type(item.operation) is type(operation) for item in opened.data)
    return None if stuck else opened


def _is_library_gate(operation: Instruction) -> bool:
    """Synthesis goes by name, so a user's gate must not be handed to it."""
    module = type(operation).__module__
    return isinstance(operation, Gate) and module.startswith("qiskit.circuit.library")


def _exact_two_qubit(gate: UnitaryGate) -> QuantumCircuit:
    """Qiskit's definition rounds a matrix that is within about 1e-4 of a cheaper one."""
    matrix = gate.to_matrix()
    if np.abs(Operator(gate.definition).data - matrix).max() < _EXACT:
        return gate.definition
    return TwoQubitWeylDecomposition(matrix, fidelity=None).circuit(simplify=False)
