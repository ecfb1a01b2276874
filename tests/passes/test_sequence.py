"""A sequence of passes does what its members do one by one."""

import pickle

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from qiskit.transpiler import PassManager
from qiskit.transpiler.passes import InverseCancellation

import qiskit_nam_opt as nam
from tests.oracle import assert_same_unitary, listing, parse
from tests.strategies import paper_circuits

ROUTINES = [
    "NotPropagation",
    "ToffoliDecomposition",
    "HadamardReduction",
    "SingleQubitCancellation",
    "TwoQubitCancellation",
    "RotationMerging",
    "FloatingRz",
    "PauliFolding",
]
orders = st.lists(st.sampled_from(ROUTINES), min_size=1, max_size=6)


def no_tiny_angles(circuit):
    """Added to a T, a tiny angle lives on in the core but not in a circuit's one float."""
    return not any(0 < abs(angle) < 1e-12 for item in circuit.data for angle in item.params)


@given(paper_circuits(), orders)
def test_once_through_equals_a_plain_pass_manager(circuit, names):
    assume(no_tiny_angles(circuit))
    passes = [getattr(nam, name)() for name in names]
    together = nam.PassSequence(passes, repeat=False)(circuit)
    apart = PassManager(passes).run(circuit)
    assert together == apart, "\n".join(map(listing, [circuit, together, apart]))


@given(paper_circuits(), orders)
def test_any_order_repeats_to_a_fixed_point(circuit, names):
    assume(no_tiny_angles(circuit))
    sequence = nam.PassSequence([getattr(nam, name)() for name in names])
    result = sequence(circuit)
    assert_same_unitary(circuit, result)
    assert nam.count_gates(sequence(result)).total == nam.count_gates(result).total


def test_repeating_finds_what_one_round_leaves():
    circuit = parse("cx 0 1; rz(0.3) 1; cx 0 1; cx 1 0; rz(-0.3) 0; cx 1 0")
    passes = [nam.TwoQubitCancellation(), nam.RotationMerging()]
    assert nam.PassSequence(passes, repeat=False)(circuit).size() == 4
    assert nam.PassSequence(passes, repeat=True)(circuit).size() == 0


def test_nested_sequences_pickle():
    inner = nam.PassSequence([nam.RotationMerging(), nam.TwoQubitCancellation()])
    outer = nam.PassSequence([nam.ToffoliDecomposition(), inner], repeat=False)
    circuit = parse("ccz 0 1 2; ccz 0 1 3")
    result = pickle.loads(pickle.dumps(outer))(circuit)
    assert listing(result) == listing(outer(circuit))
    assert result.count_ops()["cx"] == 8


@pytest.mark.parametrize("stranger", [InverseCancellation(), nam.RotationMerging, "light"])
def test_only_instances_of_our_passes_are_taken(stranger):
    with pytest.raises(TypeError, match=r"passes\[1\]"):
        nam.PassSequence([nam.RotationMerging(), stranger])
