from pathlib import Path

from qiskit.circuit import ForLoopOp
from qiskit.quantum_info import Operator

EXAMPLES = Path(__file__).parents[2] / "examples"


def matrix(circuit):
    """The operator of a circuit whose blocks may hold loops."""
    result = Operator(circuit.copy_empty_like())
    for instruction in circuit.data:
        operation = instruction.operation
        if isinstance(operation, ForLoopOp):
            factor = matrix(operation.blocks[0]).power(len(operation.params[0]))
        elif hasattr(operation, "__array__"):
            factor = Operator(operation)
        else:
            factor = matrix(operation.definition)
        result = result.compose(factor, [circuit.find_bit(q).index for q in instruction.qubits])
    return result


def listing(circuit):
    """Each instruction as its name and qubit indices."""
    return [
        (instruction.name, *(circuit.find_bit(qubit).index for qubit in instruction.qubits))
        for instruction in circuit.data
    ]
