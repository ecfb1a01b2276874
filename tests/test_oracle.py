"""The oracle catches planted faults, by matrix and by Aer."""

import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter

from tests.oracle import assert_keeps_promises, assert_same_unitary, listing, parse

SOUND = "h 0; t 0; cx 0 1; rz(0.4) 1; ccx 0 1 2; s 2"
FAULTS = {
    "dropped gate": SOUND.replace("t 0; ", ""),
    "reversed cnot": SOUND.replace("cx 0 1;", "cx 1 0;"),
    "angle off by 1e-8": SOUND.replace("0.4", "0.40000001"),
    "stray x": SOUND + "; x 1",
    "global phase only": SOUND.replace("rz", "p"),
    "same on the zero state": "cx 1 2; " + SOUND,
}


@pytest.mark.parametrize("width", [3, 9])
class TestComparison:
    def test_a_rewritten_circuit_passes(self, width):
        circuit = parse(SOUND, width)
        assert_same_unitary(circuit, circuit.decompose(reps=2))

    @pytest.mark.parametrize("fault", FAULTS)
    def test_a_fault_is_caught(self, width, fault):
        with pytest.raises(AssertionError, match="apart"):
            assert_same_unitary(parse(SOUND, width), parse(FAULTS[fault], width))


def test_exchanged_symbols_are_caught():
    a, b = QuantumCircuit(1), QuantumCircuit(1)
    a.rz(Parameter("x"), 0)
    b.rz(Parameter("y"), 0)
    with pytest.raises(AssertionError, match="apart"):
        assert_same_unitary(a, b)


def test_loops_are_written_out():
    circuit = QuantumCircuit(1)
    with circuit.for_loop(range(3)) as index:
        circuit.t(0)
        circuit.p(index, 0)
    assert_same_unitary(circuit, parse("s 0; t 0; p(3) 0"))
    with pytest.raises(AssertionError, match="apart"):
        assert_same_unitary(circuit, parse("s 0; p(3) 0"))


@pytest.mark.parametrize("after", ["cx 0 2", "cx 0 1; cx 1 0; cx 1 2"])
def test_a_broken_promise_is_caught(after):
    with pytest.raises(AssertionError):
        assert_keeps_promises(parse("cx 0 1; cx 1 2"), parse(after))


def test_listing_reads_back():
    assert listing(parse(SOUND)) == SOUND
