"""Rounds of lifting, the paper's routines and search, on a circuit that is already routed."""

from qiskit.circuit import QuantumCircuit

from qiskit_nam_opt.bridge import Bridge
from qiskit_nam_opt.core.netlist import Netlist
from qiskit_nam_opt.pipelines import light_pass
from qiskit_nam_opt.stages.lifting import lift
from qiskit_nam_opt.stages.plans import Plan
from qiskit_nam_opt.stages.tally import Pair


def refine(
    circuit: QuantumCircuit, plan: Plan, pairs: frozenset[Pair], seed: int, exact: bool
) -> QuantumCircuit:
    """The best circuit found, with new gates only on ``pairs``.

    With ``exact``, nothing is decomposed numerically, so that Clifford+T stays Clifford+T.
    """
    names = circuit.count_ops()
    starts = [Bridge(circuit)] if exact or "cx" in names or circuit.num_parameters else []
    if not exact:
        # Lifting knows no symbolic gate but rz, and the bridge opens the others.
        starts.append(
            Bridge(lift(starts[0].to_circuit() if circuit.num_parameters else circuit, seed))
        )
    for bridge in starts:
        light_pass().apply(bridge.net)
    return min(starts, key=lambda bridge: _cost(bridge.net)).to_circuit()


def _cost(net: Netlist) -> tuple[int, int]:
    counts = net.counts()
    return counts.cx, counts.total
