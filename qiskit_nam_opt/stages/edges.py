"""Which of a device's edges may take more gates."""

import math
from collections import Counter
from typing import Final

from qiskit.transpiler import CouplingMap, Target

from qiskit_nam_opt.stages.tally import Pair, pair

_NOISY: Final = 5.0  # times the error of the circuit's gate at the lower quartile
_BROKEN: Final = 0.5  # IBM reports a broken edge with an error of 1


class Edges:
    """The edges around a routed circuit, whose gates on each pair are counted in ``used``.

    ``usable`` holds those that join two of its qubits, and are neither broken nor much noisier
    than its better edges.
    """

    def __init__(
        self, used: Counter[Pair], coupling: CouplingMap | None, target: Target | None
    ) -> None:
        self._used = used
        self._errors = errors = _errors(target) if target is not None else {}
        pairs = set(used)
        if coupling:
            active = {qubit for edge in used for qubit in edge}
            pairs.update(pair(a, b) for a, b in coupling.get_edges() if a in active and b in active)
        known = sorted(errors[edge] for edge in used.elements() if edge in errors)
        limit = _NOISY * known[len(known) // 4] if known else _BROKEN
        bad = {edge for edge, error in errors.items() if error > limit or error >= _BROKEN}
        self.usable = pairs - bad

    def allow(self, gates: Counter[Pair]) -> bool:
        """Whether these gates are no more than ``used``: in all, in error, and on each bad edge."""
        used = self._used
        return (
            gates.total() <= used.total()
            and self._error(gates) <= self._error(used) * (1 + 1e-12)
            and all(gates[edge] <= used[edge] for edge in gates if edge not in self.usable)
        )

    def _error(self, gates: Counter[Pair]) -> float:
        return math.fsum(count * self._errors.get(edge, 0.0) for edge, count in gates.items())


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
