"""Every optimizer on the 26 circuits, as ratios to the circuits before."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from qiskit import QuantumCircuit

import qiskit_nam_opt as nam
from benchmarks import tools
from benchmarks.common import checked, counts, lowered, mean_ratios, read, table
from benchmarks.published import BEST_KNOWN

_PEERS: dict[str, Callable[[QuantumCircuit], QuantumCircuit | None]] = {
    "Qiskit level 2": partial(tools.stock, level=2),
    "Qiskit level 3": partial(tools.stock, level=3),
    "CommutativeOptimization": lambda circuit: tools.commutative(lowered(circuit)),
    "TKET": tools.tket,
    "PyZX": tools.pyzx,
    "tzap -O3": tools.tzap,
}
_OURS: dict[str, Callable[[QuantumCircuit], QuantumCircuit]] = {
    "Light": partial(nam.optimize, level="light"),
    "Heavy": partial(nam.optimize, level="heavy"),
    "search, effort 0.1": partial(nam.optimize, level="search", effort=0.1, allow_new_pairs=True),
}


def run(corpus: Path) -> str:
    circuits = [read(corpus, name) for name in BEST_KNOWN]
    rows = []
    for name, tool in (_PEERS | _OURS).items():
        results = [(circuit, tool(circuit)) for circuit in circuits]
        done = [(before, after) for before, after in results if after is not None]
        found = [checked(a, b) if name in _OURS else counts(b) for a, b in done]
        ratios = mean_ratios(found, [counts(before) for before, _ in done]) if done else "-"
        rows.append([name, ratios, len(done)])
    return table(["optimizer", "total / CNOT / T left", "circuits finished"], rows)
