from hypothesis import given

import qiskit_nam_opt as nam
from qiskit_nam_opt.bridge import fast
from tests.strategies import dynamic_circuits, symbolic_circuits


def test_this_qiskit_has_the_shortcuts():
    assert fast.ENABLED


def test_a_missing_shortcut_is_noticed(monkeypatch):
    monkeypatch.setattr(fast, "CircuitInstruction", object)
    assert not fast._shortcuts_work()


@given(symbolic_circuits() | dynamic_circuits())
def test_the_public_fallback_gives_the_same_circuit(monkeypatch, circuit):
    quick = nam.optimize(circuit)
    with monkeypatch.context() as patch:
        patch.setattr(fast, "ENABLED", False)
        assert nam.optimize(circuit) == quick
