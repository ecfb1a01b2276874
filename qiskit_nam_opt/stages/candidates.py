"""Versions of a circuit that is not routed yet. The smallest does not always route best."""

from collections.abc import Iterator
from typing import Final

from qiskit.circuit import QuantumCircuit

from qiskit_nam_opt.bridge import Bridge
from qiskit_nam_opt.passes import PauliFolding
from qiskit_nam_opt.pipelines import light_pass, search_pass
from qiskit_nam_opt.stages.linear import shorten_linear_blocks
from qiskit_nam_opt.stages.plans import Plan
from qiskit_nam_opt.stages.refinement import refine
from qiskit_nam_opt.stages.tally import tally

_WORTH_ROUTING: Final = 0.98  # the share of a large circuit's CNOTs that Light may leave
_EFFORT: Final = {2: 0.02, 3: 0.2}
_SEARCH: Final = {
    2: Plan(heavy=True, rounds=1, moves=100),
    3: Plan(heavy=True, rounds=2, moves=300),
}


def versions(
    circuit: QuantumCircuit, level: int, seed: int, exact: bool, large: bool
) -> Iterator[QuantumCircuit]:
    """Light's circuit, then from level 2 those of searches. ``exact`` is for Clifford+T."""
    bridge = Bridge(circuit)
    before = int(bridge.net.counts().cx)
    light_pass().transform(bridge.program)
    if exact and level > 1:
        PauliFolding().transform(bridge.program)
    after = int(bridge.net.counts().cx)
    light = bridge.to_circuit()
    if exact or not large or after <= _WORTH_ROUTING * before:
        yield light
    if level == 1:
        return
    if not large or 2 * after > len(light):  # else no large block of CNOTs is likely
        shortened = shorten_linear_blocks(light)
        if shortened is not None:
            yield shortened
    if large:
        return
    pairs = set(tally(light).pairs)
    for attempt in range(1 if level == 2 else 3):
        yield refine(light, _SEARCH[level], pairs, seed + attempt, exact=True)
        yield refine(light, _SEARCH[level], pairs, seed + attempt, exact)


def smallest(circuit: QuantumCircuit, level: int, seed: int, cost: str) -> QuantumCircuit:
    """The whole optimizer's circuit, for a device on which any two qubits can interact."""
    bridge = Bridge(circuit)
    if level == 1:
        light_pass().transform(bridge.program)
    else:
        search = search_pass(cost=cost, effort=_EFFORT[level], seed=seed, allow_new_pairs=True)
        search.transform(bridge.program)
    return bridge.to_circuit()
