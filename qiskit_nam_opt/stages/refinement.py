"""Rounds of lifting, the paper's routines and search, on a circuit that is already routed."""

import random
from collections.abc import Set

from qiskit.circuit import QuantumCircuit

from qiskit_nam_opt.bridge import Bridge
from qiskit_nam_opt.core.netlist import Netlist
from qiskit_nam_opt.pipelines import light_pass
from qiskit_nam_opt.stages.cooling import cool
from qiskit_nam_opt.stages.lifting import lift
from qiskit_nam_opt.stages.plans import Plan
from qiskit_nam_opt.stages.tally import Pair


def refine(
    circuit: QuantumCircuit, plan: Plan, pairs: Set[Pair] | None, seed: int, exact: bool
) -> QuantumCircuit:
    """The best circuit found. The search puts gates only on ``pairs``, or with None anywhere.

    With ``exact``, nothing is decomposed numerically, so that Clifford+T stays Clifford+T.
    """
    light, draw = light_pass(), random.Random(seed).getrandbits
    best = _start(circuit, plan, draw(31), exact)
    lowest = _cost(best.net)
    rounds, moves = plan.budget(lowest[0])
    bridge, idle = best, 0
    for number in range(rounds if lowest[0] > 1 else 0):
        if number and not exact:
            # Lifting again merges whole blocks, and moves H gates that the search cannot.
            bridge = Bridge(lift(best.to_circuit(), draw(31)))
            light.apply(bridge.net)
        net = cool(bridge.net, pairs, moves, draw(31))
        light.apply(net)
        cost = _cost(net)
        idle = 0 if cost[0] < lowest[0] else idle + 1
        if cost[0] <= lowest[0]:
            bridge.net.become(net)
            best, lowest = bridge, cost
        if idle == plan.patience:
            break
    return best.to_circuit()


def _start(circuit: QuantumCircuit, plan: Plan, seed: int, exact: bool) -> Bridge:
    """The paper's routines on the lifted circuit, and on the gates as they are if they suit."""
    starts = []
    if exact or circuit.num_parameters or "cx" in circuit.count_ops():
        starts.append(Bridge(circuit))
    if not exact:
        # Lifting knows no symbolic gate but rz, so the bridge opens the others first.
        starts.append(
            Bridge(lift(starts[0].to_circuit() if circuit.num_parameters else circuit, seed))
        )
    for bridge in starts:
        light_pass().apply(bridge.net)
    return min(starts, key=lambda bridge: _cost(bridge.net))


def _cost(net: Netlist) -> tuple[int, int]:
    counts = net.counts()
    return counts.cx, counts.total
