import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Gate
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import Operator
from qiskit.transpiler import TranspilerError

import qiskit_nam_opt as nam
from tests.oracle import assert_same_unitary, parse


@pytest.mark.parametrize(
    "text", ["rzz(3e-5) 0 1", "cx 0 1; h 0; rxx(2e-5) 0 1", "swap 0 1; rzz(1e-6) 0 1"]
)
def test_a_matrix_near_a_cheaper_one_is_not_rounded(text):
    circuit = QuantumCircuit(2)
    circuit.unitary(Operator(parse(text)), [0, 1])
    assert_same_unitary(circuit, nam.optimize(circuit))


def test_a_gate_defined_by_itself_is_an_error():
    gate, body = Gate("again", 1, []), QuantumCircuit(1, name="endless")
    body.append(gate, [0], copy=False)
    gate.definition = body
    with pytest.raises(TranspilerError, match="'endless' are defined too deeply"):
        nam.optimize(body)


def test_an_old_schedule_is_not_kept():
    backend = GenericBackendV2(3, seed=1)
    scheduled = transpile(parse("ccx 0 1 2"), backend, scheduling_method="alap", seed_transpiler=1)
    assert scheduled.op_start_times
    with pytest.raises(AttributeError):
        _ = nam.optimize(scheduled).op_start_times
