"""Each pass finds the rewrites that the paper gives it."""

import itertools

import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import CCXGate, CCZGate

import qiskit_nam_opt as nam
from tests.oracle import BASIS, assert_keeps_promises, assert_same_unitary, parse


def run(name, circuit):
    """The counts of a pass's output, once that is checked."""
    circuit = parse(circuit) if isinstance(circuit, str) else circuit
    result = getattr(nam, name)()(circuit)
    assert_same_unitary(circuit, result)
    assert_keeps_promises(circuit, result)
    return nam.count_gates(result)


@pytest.mark.parametrize(("turn", "back"), [("s", "sdg"), ("sdg", "s")])
class TestHadamardsAroundS:
    def test_alone(self, turn, back):
        assert run("HadamardReduction", f"h 0; {turn} 0; h 0").h == 1

    @pytest.mark.parametrize("controls", [[1], [1, 2], [3, 1, 2]])
    def test_around_cnots(self, turn, back, controls):
        cnots = "".join(f"cx {control} 0; " for control in controls)
        assert run("HadamardReduction", f"h 0; {turn} 0; {cnots}{back} 0; h 0").h == 0


def test_hadamards_turn_a_cnot_around():
    assert run("HadamardReduction", "h 1; h 0; cx 1 0; h 0; h 1").total == 1


@pytest.mark.parametrize(
    ("between", "commutes"),
    [
        ("cx 0 1", True),
        ("h 0; cx 1 0; h 0", True),
        ("cx 1 0; rz(0.9) 0; cx 1 0", True),
        ("cx 0 2; cx 1 0; t 0; cx 1 0; h 0; cx 2 0; h 0", True),
        ("cx 1 0", False),
        ("h 0; cx 0 1; h 0", False),
        ("cx 1 0; t 0; h 1; cx 1 0", False),
        ("cx 1 0; t 0; cx 2 0", False),
    ],
)
def test_rotations_cancel_across_what_commutes(between, commutes):
    text = f"rz(0.4) 0; {between}; rz(-0.4) 0"
    saved = parse(text).size() - run("SingleQubitCancellation", text).total
    assert saved == (2 if commutes else 0)


@pytest.mark.parametrize(
    ("between", "commutes"),
    [
        ("cx 2 1", True),
        ("cx 0 2", True),
        ("t 0", True),
        ("x 1", True),
        ("h 1; cx 1 2; h 1", True),
        ("cx 0 2; cx 3 1; rz(0.2) 0; h 1; cx 1 3; h 1", True),
        ("t 1", False),
        ("h 0", False),
        ("cx 1 2", False),
        ("cx 2 0", False),
        ("h 1; cx 2 1; h 1", False),
    ],
)
def test_cnots_cancel_across_what_commutes(between, commutes):
    text = f"cx 0 1; {between}; cx 0 1"
    saved = parse(text).size() - run("TwoQubitCancellation", text).total
    assert saved == (2 if commutes else 0)


@pytest.mark.parametrize(
    ("text", "rotations"),
    [
        ("rz(0.1) 0; cx 1 0; cx 0 2; cx 1 0; rz(0.2) 0", 1),
        ("rz(0.1) 0; cx 0 1; cx 1 0; cx 0 1; rz(0.2) 1", 1),
        ("cx 0 1; rz(0.1) 1; cx 0 1; cx 1 0; rz(0.2) 0", 1),
        ("rz(0.1) 0; x 0; rz(0.1) 0", 0),
        ("rz(0.1) 0; cx 0 1; h 1; cx 0 1; rz(-0.1) 0", 0),
        ("rz(0.1) 0; h 0; rz(-0.1) 0", 2),
        ("rz(0.1) 0; cx 1 0; h 1; cx 1 0; rz(-0.1) 0", 2),
    ],
)
def test_rotations_merge_on_equal_parities(text, rotations):
    assert run("RotationMerging", text).rotations == rotations


@pytest.mark.parametrize(
    ("text", "total"),
    [
        ("x 1; cx 0 1; x 1", 1),
        ("x 0; cx 0 1; x 0; x 1", 1),
        ("x 0; rz(0.3) 0; t 0; x 0", 2),
        ("x 0; cx 0 1; cx 0 2; cx 0 3", 4),
        ("x 0; ccx 0 1 2; x 0", 15),
    ],
)
def test_nots_are_pushed_together_but_not_multiplied(text, total):
    assert run("NotPropagation", text).total == total


@pytest.mark.parametrize("state", range(4))
@pytest.mark.parametrize(("kind", "total"), [(CCXGate, 15), (CCZGate, 13)])
def test_negated_controls_cost_nothing(kind, total, state):
    for wires in itertools.permutations(range(3)):
        circuit = QuantumCircuit(3)
        circuit.append(kind(ctrl_state=state), wires)
        counts = run("ToffoliDecomposition", circuit)
        assert (counts.total, counts.cx, counts.t) == (total, 6, 7)
        assert set(nam.ToffoliDecomposition()(circuit).count_ops()) <= BASIS


def test_toffolis_with_shared_controls_take_opposite_polarities():
    counts = run("ToffoliDecomposition", "ccz 0 1 2; ccz 0 1 3")
    assert counts.t == counts.total - counts.cx == 8


@pytest.mark.parametrize(
    ("text", "cx"),
    [
        # The rotation floats to the other place that carries its parity.
        ("cx 0 1; t 1; cx 0 1; cx 1 0", 1),
        # Walking the square of parities the other way round ends where the next CNOT starts.
        ("cx 0 2; t 2; cx 1 2; rz(0.2) 2; cx 0 2; rz(0.3) 2; cx 1 2; h 1; cx 0 2", 3),
    ],
)
def test_floating_rotations_free_cnots(text, cx):
    assert run("FloatingRz", text).cx == cx


def test_rotations_fold_across_hadamards():
    text = "t 0; cx 0 1; cx 1 0; h 0; h 1; cx 0 1; h 1; h 0; t 0"
    assert run("RotationMerging", text).t == 2
    assert run("PauliFolding", text).t == 0
