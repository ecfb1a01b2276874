"""Repeated blocks: short ones by matrix, long ones by their counts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter

import qiskit_nam_opt as nam
from tests.oracle import BASIS, assert_same_unitary, parse, unrolled
from tests.strategies import circuits

# A symmetric Trotter step: its two ends merge when it repeats.
STEP = "rzz(0.1) 0 1; rx(0.2) 1; rzz(0.3) 1 2; rx(0.2) 1; rzz(0.1) 0 1"
bodies = circuits(max_qubits=3, max_gates=8)
optimizers = st.sampled_from(["pass", "light", "heavy"])


def run(optimizer, circuit):
    return (
        nam.LCROptimization()(circuit) if optimizer == "pass" else nam.optimize(circuit, optimizer)
    )


def looped(body, indices):
    circuit = QuantumCircuit(body.num_qubits)
    circuit.for_loop(indices, None, body, circuit.qubits, [])
    return circuit


@given(bodies, st.integers(0, 7), optimizers)
def test_short_loops_keep_their_matrix(body, repeats, optimizer):
    circuit = QuantumCircuit(4)
    circuit.h(1)
    circuit.compose(looped(body, range(repeats)), [3, 1, 0][: body.num_qubits], inplace=True)
    circuit.cx(1, 2)
    result = run(optimizer, circuit)
    assert_same_unitary(circuit, result)
    assert nam.count_gates(result).cx <= nam.count_gates(circuit).cx


@given(bodies, st.integers(2, 7), optimizers)
def test_a_run_of_one_gate_comes_out_as_plain_gates(body, repeats, optimizer):
    circuit = body.repeat(repeats)
    result = run(optimizer, circuit)
    assert_same_unitary(circuit, result)
    assert set(result.count_ops()) <= BASIS


@given(bodies, st.sampled_from([10**12, 10**12 + 1]))
def test_long_loops_are_never_unrolled_nor_made_worse(body, repeats):
    circuit = looped(body, range(repeats))
    result = nam.optimize(circuit, "light")
    assert result.size() <= 6 * nam.count_gates(body).total + 1
    assert nam.count_gates(result).cx <= nam.count_gates(circuit).cx
    assert nam.verify(circuit, result).equivalent is not False


@pytest.mark.parametrize("optimizer", ["pass", "light", "heavy"])
class TestTrotterSteps:
    @pytest.mark.parametrize("repeats", [5, 10**12])
    def test_boundaries_merge(self, optimizer, repeats):
        circuit = looped(parse(STEP), range(repeats))
        result = run(optimizer, circuit)
        counts = nam.count_gates(result)
        assert (counts.cx, counts.rotations) == (4 * repeats + 2, 4 * repeats + 1)
        assert result.count_ops()["for_loop"] == 1
        assert nam.verify(circuit, result, exact_phase=True)

    @pytest.mark.parametrize("indices", [range(9, -4, -3), range(2, 11, 2), (7, 7, 1, 0)])
    def test_any_index_set(self, optimizer, indices):
        circuit = looped(parse(STEP), indices)
        assert_same_unitary(circuit, run(optimizer, circuit))

    def test_nested_loops(self, optimizer):
        circuit = looped(looped(parse(STEP), range(4)).compose(parse("t 1; cx 2 0")), range(3))
        result = run(optimizer, circuit)
        assert_same_unitary(circuit, result)
        assert unrolled(result).count_ops()["cx"] < nam.count_gates(circuit).cx

    def test_symbolic_step(self, optimizer):
        step, angle = parse(STEP), Parameter("dt")
        step.p(angle, 0)
        step.rzz(2 * angle, 0, 1)
        circuit = looped(step, range(5))
        result = run(optimizer, circuit)
        assert result.parameters == circuit.parameters
        assert_same_unitary(circuit, result)

    def test_a_loop_that_reads_its_variable_keeps_its_indices(self, optimizer):
        circuit = QuantumCircuit(2)
        with circuit.for_loop(range(1, 6)) as index:
            circuit.rzz(0.1 * index, 0, 1)
            circuit.h([1, 1])
        result = run(optimizer, circuit)
        assert_same_unitary(circuit, result)
        assert [item.params[0] for item in result.data] == [range(1, 6)]
        assert nam.count_gates(result).h == 0

    @pytest.mark.parametrize("wall", ["measure", "break_loop", "continue_loop"])
    def test_nothing_leaves_a_body_that_is_not_unitary(self, optimizer, wall):
        circuit = QuantumCircuit(2, 1)
        with circuit.for_loop(range(6)):
            circuit.cx(0, 1)
            if wall == "measure":
                circuit.measure(1, 0)
            else:
                with circuit.if_test((circuit.clbits[0], 1)):
                    getattr(circuit, wall)()
            circuit.cx(0, 1)
        assert run(optimizer, circuit) == circuit
