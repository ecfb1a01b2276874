"""The three levels, as pass managers and as one function."""

from qiskit.circuit import QuantumCircuit
from qiskit.transpiler import PassManager

from qiskit_nam_opt.bridge import Bridge
from qiskit_nam_opt.passes import LCROptimization, PassSequence
from qiskit_nam_opt.passes.light import light_passes


def light_pass() -> PassSequence:
    return PassSequence([LCROptimization(), *light_passes()], repeat=False)


def light_pass_manager() -> PassManager:
    return PassManager([light_pass()])


def optimize(circuit: QuantumCircuit, level: str = "light") -> QuantumCircuit:
    bridge = Bridge(circuit)
    light_pass().transform(bridge.program)
    return bridge.to_circuit()
