"""Every kind of gate that users have is opened correctly."""

import math

import numpy as np
import pytest
from hypothesis import given
from qiskit import QuantumCircuit
from qiskit.circuit import ControlledGate, Gate, Parameter, library
from qiskit.quantum_info import SparsePauliOp, random_clifford, random_unitary
from qiskit.transpiler import TranspilerError

import qiskit_nam_opt as nam
from tests.oracle import BASIS, assert_same_unitary, parse
from tests.strategies import STANDARD_GATES, circuits, standard_gates

CONTROLLED = [name for name, gate in STANDARD_GATES.items() if isinstance(gate, ControlledGate)]
WITH_ANGLES = [name for name, gate in STANDARD_GATES.items() if gate.params]
LIBRARY = {
    "mcx": lambda: library.MCXGate(4),
    "mcx with open controls": lambda: library.MCXGate(3, ctrl_state=0b010),
    "mcphase": lambda: library.MCPhaseGate(0.3, 3),
    "mcmt": lambda: library.MCMTGate(library.HGate(), 2, 2),
    "qft": lambda: library.QFTGate(4),
    "adder": lambda: library.ModularAdderGate(2),
    "half adder": lambda: library.HalfAdderGate(2),
    "comparator": lambda: library.IntegerComparatorGate(3, 5),
    "permutation": lambda: library.PermutationGate([2, 0, 1]),
    "linear function": lambda: library.LinearFunction([[1, 1, 0], [0, 1, 0], [1, 0, 1]]),
    "diagonal": lambda: library.DiagonalGate(np.exp(1j * np.arange(4) ** 2).tolist()),
    "pauli": lambda: library.PauliGate("XYZ"),
    "evolution": lambda: library.PauliEvolutionGate(SparsePauliOp(["XXI", "YYI", "IIZ"]), 0.4),
    "unitary on 1": lambda: library.UnitaryGate(random_unitary(2, seed=1)),
    "unitary on 2": lambda: library.UnitaryGate(random_unitary(4, seed=2)),
    "unitary on 3": lambda: library.UnitaryGate(random_unitary(8, seed=3)),
    "annotated control": lambda: library.RYGate(0.3).control(2, annotated=True),
    "annotated inverse": lambda: library.TGate().inverse(annotated=True),
    "controlled custom": lambda: parse("h 0; rz(0.3) 1; cx 0 1").to_gate().control(1),
    "instruction": lambda: parse("sx 0; ccx 0 1 2").to_instruction(),
    "labelled": lambda: library.HGate(label="mine"),
}


def holding(operation, spare=1):
    """The operation on wires in reverse order, with idle ones that must not serve as ancillas."""
    circuit = QuantumCircuit(operation.num_qubits + spare)
    circuit.append(operation, circuit.qubits[::-1][: operation.num_qubits])
    return circuit


def checked(circuit):
    """The optimized circuit, once both it and the way through a DAG are found right."""
    result = nam.optimize(circuit, "light")
    assert set(result.count_ops()) <= BASIS
    assert result.parameters == circuit.parameters
    assert_same_unitary(circuit, result)
    assert_same_unitary(circuit, nam.PassSequence([])(circuit))
    return result


@pytest.mark.parametrize("name", STANDARD_GATES)
def test_every_standard_gate(name):
    circuit = holding(STANDARD_GATES[name])
    checked(circuit)
    for angles in [0.3, -1.7, 9.1, 2.2], [0] * 4, [math.pi] * 4, [-math.pi / 2, 2 * math.pi] * 2:
        if circuit.parameters:
            checked(circuit.assign_parameters(angles[: circuit.num_parameters]))


@pytest.mark.parametrize("name", CONTROLLED)
def test_every_open_control(name):
    gate = STANDARD_GATES[name]
    for state in range(2**gate.num_ctrl_qubits - 1):
        opened = gate.base_class(*[0.3, 1.1, -2.0, 0.6][: len(gate.params)], ctrl_state=state)
        circuit = holding(opened, spare=0)
        checked(circuit.compose(holding(gate.base_class(*opened.params), spare=0)))


@pytest.mark.parametrize("kind", [library.CXGate, library.CZGate, library.CCXGate, library.CCZGate])
def test_open_controls_cancel_only_their_like(kind):
    states = range(2 ** kind().num_ctrl_qubits)
    for first in states:
        for second in states:
            circuit = holding(kind(ctrl_state=first)).compose(holding(kind(ctrl_state=second)))
            assert (checked(circuit).size() == 0) == (first == second)


@given(circuits(standard_gates(), max_gates=10))
def test_standard_gates_together(circuit):
    checked(circuit)


@pytest.mark.parametrize("name", LIBRARY)
def test_library_gates_assume_no_clean_qubits(name):
    checked(holding(LIBRARY[name](), spare=2))


def test_a_clifford_has_no_phase_of_its_own():
    circuit = holding(random_clifford(3, seed=1))
    result = nam.optimize(circuit, "light")
    assert set(result.count_ops()) <= BASIS
    assert nam.verify(circuit, result)


@pytest.mark.parametrize(
    "name", [*sorted(BASIS), "ccx", "ccz", "swap", "mcx", "qft", "unitary", "measure", "barrier"]
)
def test_a_custom_gate_goes_by_its_definition_whatever_its_name(name):
    width = STANDARD_GATES[name].num_qubits if name in STANDARD_GATES else 3
    circuit = QuantumCircuit(width)
    for angle in 0.7, 0.2:
        impostor = Gate(name, width, [])
        impostor.definition = parse(f"ry({angle}) 0", width)
        impostor.definition.global_phase = angle
        circuit.append(impostor, circuit.qubits)
    assert nam.count_gates(checked(circuit)).rotations == 1
    outer = Gate("outer", width, [])
    outer.definition = circuit
    checked(holding(outer))


def test_one_custom_gate_with_different_angles():
    angle, template = Parameter("angle"), QuantumCircuit(2, name="layer")
    template.rxx(angle, 0, 1)
    circuit = QuantumCircuit(2)
    for value in 0.1, 0.1, 0.5, Parameter("free"):
        circuit.append(template.assign_parameters([value]).to_gate(), [0, 1])
        circuit.append(template.to_gate({angle: Parameter(f"p{circuit.size()}")}), [1, 0])
    assert checked(circuit).count_ops()["cx"] == 2


@pytest.mark.parametrize("name", WITH_ANGLES)
@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
def test_an_angle_that_is_not_finite_is_refused_by_name(name, bad):
    gate = STANDARD_GATES[name]
    circuit = holding(gate.base_class(*[0.1] * (len(gate.params) - 1), bad))
    with pytest.raises(TranspilerError, match=rf"\b{name}\b"):
        nam.optimize(circuit, "light")
    with pytest.raises(TranspilerError, match=rf"\b{name}\b"):
        nam.RotationMerging()(circuit)
