"""Recover the CNOT and Rz structure that a device's gates hide.

1. :mod:`.blocks` cuts the circuit into two-qubit blocks, and :mod:`.weyl` writes each with the
   fewest CZ gates, SWAPs named as such.
2. :mod:`.strands` follows each qubit through the SWAPs and multiplies its one-qubit gates together.
3. :mod:`.targets` makes each CZ a CNOT, pointing the way that needs the fewest H gates.
4. :mod:`.writer` writes the result over x, h, cx and rz.
"""

from qiskit.circuit import QuantumCircuit

from qiskit_nam_opt.stages.lifting.blocks import read_blocks
from qiskit_nam_opt.stages.lifting.targets import choose_targets
from qiskit_nam_opt.stages.lifting.writer import write


def lift(circuit: QuantumCircuit, seed: int = 0, early: float = 0.5) -> QuantumCircuit:
    """An equal circuit, global phase included, whose numeric gates are x, h, cx and rz.

    Two-qubit gates stay on their pairs of qubits. Angles within 1e-10 of a multiple of pi/4 are
    taken to be that multiple. Symbolic gates and everything but one- and two-qubit standard gates
    and unitaries are copied.

    Args:
        circuit: The circuit, which is not changed.
        seed: Breaks ties.
        early: The share of one-qubit gates that are placed before the SWAPs next to them.
    """
    strands = read_blocks(circuit)
    return write(strands, choose_targets(strands, seed), circuit, seed, early)
