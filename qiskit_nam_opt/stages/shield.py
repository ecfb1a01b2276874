"""Hide instructions from the optimizer, which sees walls in their places."""

from collections.abc import Callable

from qiskit.circuit import CircuitInstruction, Instruction, Operation, QuantumCircuit

from qiskit_nam_opt.bridge import fast


class _Shield(Instruction):  # type: ignore[misc]
    def __init__(self, hidden: Operation) -> None:
        super().__init__("nam_shield", hidden.num_qubits, hidden.num_clbits, [])
        self.hidden = hidden


def shield(
    circuit: QuantumCircuit, hide: Callable[[CircuitInstruction], Operation | None]
) -> QuantumCircuit:
    """Put a wall in the place of each instruction for which ``hide`` gives an operation.

    The result must stay a list of instructions: a DAG would not know what variables walls use.
    """

    def replace(item: CircuitInstruction) -> CircuitInstruction:
        hidden = hide(item)
        if hidden is None:
            return item
        return CircuitInstruction(_Shield(hidden), item.qubits, item.clbits)

    return _map(circuit, replace)


def unshield(circuit: QuantumCircuit) -> QuantumCircuit:
    """Replace each such wall by the operation that ``hide`` gave."""

    def replace(item: CircuitInstruction) -> CircuitInstruction:
        if item.is_standard_gate() or not isinstance(item.operation, _Shield):
            return item
        return CircuitInstruction(item.operation.hidden, item.qubits, item.clbits)

    return _map(circuit, replace)


def _map(
    circuit: QuantumCircuit, replace: Callable[[CircuitInstruction], CircuitInstruction]
) -> QuantumCircuit:
    result = circuit.copy_empty_like()
    fast.extend(result, [replace(item) for item in fast.instructions(circuit)])
    return result
