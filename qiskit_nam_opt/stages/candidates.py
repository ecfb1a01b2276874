"""Versions of a circuit that is not routed yet."""

from collections.abc import Iterator

from qiskit.circuit import QuantumCircuit

from qiskit_nam_opt.bridge import Bridge
from qiskit_nam_opt.pipelines import light_pass


def versions(
    circuit: QuantumCircuit, level: int, seed: int, routed: bool
) -> Iterator[QuantumCircuit]:
    bridge = Bridge(circuit)
    light_pass().transform(bridge.program)
    yield bridge.to_circuit()
