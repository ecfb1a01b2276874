"""Which of a device's edges may take more gates."""

from collections import Counter
from statistics import median_low
from typing import Final

from qiskit.transpiler import CouplingMap, Target

from qiskit_nam_opt.stages.tally import Pair, pair

NOISY: Final = 4.0
"""An edge is avoided if its error is this many times that of the circuit's median gate."""

BROKEN: Final = 0.5
"""An edge with this error is avoided whatever the others have. IBM reports broken ones as 1."""


def usable_pairs(
    used: Counter[Pair], coupling: CouplingMap | None, target: Target | None
) -> set[Pair]:
    """The good edges among the qubits of ``used``, which counts a routed circuit's gates."""
    pairs = set(used)
    if coupling:
        active = {qubit for edge in used for qubit in edge}
        pairs.update(pair(a, b) for a, b in coupling.get_edges() if a in active and b in active)
    errors = _errors(target) if target is not None else {}
    known = [errors[edge] for edge in used.elements() if errors.get(edge, BROKEN) < BROKEN]
    limit = NOISY * median_low(known) if known else BROKEN
    bad = {edge for edge, error in errors.items() if error > limit or error >= BROKEN}
    return pairs - bad


def _errors(target: Target) -> dict[Pair, float]:
    """The error of the best two-qubit gate on each edge that reports one."""
    errors: dict[Pair, float] = {}
    for name in target.operation_names:
        for qubits, properties in target[name].items():
            if qubits is not None and len(qubits) == 2:
                error = getattr(properties, "error", None)
                if error is not None:
                    edge = pair(*qubits)
                    errors[edge] = min(error, errors.get(edge, error))
    return errors
