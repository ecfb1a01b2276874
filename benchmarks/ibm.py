"""Both plugins against Qiskit's level 3, on models of IBM's devices."""

import importlib.util
import math
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import numpy as np
import rustworkx as rx
from qiskit import QuantumCircuit, synthesis, transpile
from qiskit.circuit import library
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import SparsePauliOp, random_clifford, random_unitary
from qiskit.transpiler import Target
from qiskit.transpiler.passes import GatesInBasis
from qiskit_ibm_runtime.fake_provider import FakeFez, FakeSherbrooke, FakeTorino

from benchmarks.common import table
from qiskit_nam_opt import verify

Circuits = Mapping[str, Callable[[], QuantumCircuit]]

STOCK = "stock 3"
SETTINGS: dict[str, dict[str, Any]] = {
    STOCK: {"optimization_level": 3},
    "nam 2": {"optimization_level": 2, "optimization_method": "nam"},
    "nam 3": {"optimization_level": 3, "optimization_method": "nam"},
    "both 2": {"optimization_level": 2, "optimization_method": "nam", "init_method": "nam"},
    "both 3": {"optimization_level": 3, "optimization_method": "nam", "init_method": "nam"},
}
TOLERANCE = 1e-3  # Qiskit's levels 2 and 3 drop rotations below about 1e-4


def _bound(circuit: QuantumCircuit) -> QuantumCircuit:
    return circuit.assign_parameters(
        np.random.default_rng(7).uniform(-3, 3, circuit.num_parameters)
    )


def _maxcut(nodes: int, edges: int, layers: int) -> QuantumCircuit:
    graph = rx.undirected_gnm_random_graph(nodes, edges, seed=7)
    terms = [("ZZ", edge, 1.0) for edge in graph.edge_list()]
    return library.qaoa_ansatz(SparsePauliOp.from_sparse_list(terms, nodes), reps=layers)


def _ising(rows: int, columns: int, steps: int) -> QuantumCircuit:
    circuit = QuantumCircuit(rows * columns)
    for _ in range(steps):
        for edge in rx.generators.grid_graph(rows, columns).edge_list():
            circuit.rzz(0.4, *edge)
        circuit.rx(0.7, circuit.qubits)
    return circuit


def _pauli_evolution(width: int, terms: int) -> QuantumCircuit:
    rng = np.random.default_rng(7)
    words = ["".join(rng.choice(list("IIXYZ"), width)) for _ in range(terms)]
    return _alone(library.PauliEvolutionGate(SparsePauliOp(words, rng.uniform(0.1, 1, terms))))


def _alone(gate: Any) -> QuantumCircuit:
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return circuit


OTHERS: Circuits = {
    "maxcut_14": lambda: _bound(_maxcut(14, 30, 2)),
    "maxcut_14_symbolic": lambda: _maxcut(14, 30, 2),
    "pauli_feature_map_7": lambda: _bound(library.pauli_feature_map(7, paulis=["Y", "XZ"])),
    "excitation_preserving_8": lambda: _bound(library.excitation_preserving(8, reps=1)),
    "ising_3x5": lambda: _ising(3, 5, 4),
    "pauli_evolution_8": lambda: _pauli_evolution(8, 25),
    "draper_adder_6": lambda: synthesis.adder_qft_d00(6),
    "vbe_adder_5": lambda: synthesis.adder_ripple_v95(5),
    "qft_multiplier_2": lambda: synthesis.multiplier_qft_r17(2),
    "comparator_6": lambda: synthesis.synth_integer_comparator_2s(6, 37),
    "mcx_6": lambda: _alone(library.MCXGate(6)),
    "unitary_4": lambda: _alone(library.UnitaryGate(random_unitary(16, seed=7))),
    "clifford_9": lambda: random_clifford(9, seed=7).to_circuit(),
    "random_10": lambda: random_circuit(10, 10, max_operands=3, seed=7),
}
LARGE: Circuits = {
    "qft_100": lambda: synthesis.synth_qft_full(100),
    "maxcut_100": lambda: _bound(_maxcut(100, 250, 6)),
    "adders_100": lambda: synthesis.adder_ripple_c04(49).repeat(20),
    "ising_10x10": lambda: _ising(10, 10, 25),
    "quantum_volume_100": lambda: library.quantum_volume(100, 25, seed=7),
    "su2_linear_100": lambda: _bound(library.efficient_su2(100, entanglement="linear", reps=200)),
}


@dataclass
class Result:
    circuit: QuantumCircuit
    gates: int
    depth: int
    error: float
    seconds: float
    verified: bool = False


def _error(circuit: QuantumCircuit, target: Target) -> float:
    """The sum of the gates' reported errors: the expected number of faults in one shot."""
    index = {qubit: i for i, qubit in enumerate(circuit.qubits)}
    reports = (target[item.name][tuple(index[q] for q in item.qubits)] for item in circuit.data)
    return math.fsum(report.error or 0.0 for report in reports if report is not None)


def _measure(circuit: QuantumCircuit, backend: Any, seed: int, setting: str) -> Result:
    target = backend.target  # a fake backend loads it on first use
    start = time.perf_counter()
    result = transpile(circuit, backend, seed_transpiler=seed, **SETTINGS[setting])
    seconds = time.perf_counter() - start
    in_target = GatesInBasis(target=target)
    in_target(result)
    if not in_target.property_set["all_gates_in_basis"]:
        raise RuntimeError(f"'{setting}' left {circuit.name} outside the gates of {backend.name}")
    gates = sum(len(item.qubits) == 2 for item in result.data)
    depth = result.depth(lambda item: len(item.qubits) == 2)
    return Result(result, gates, depth, _error(result, target), seconds)


def _check(circuit: QuantumCircuit, row: dict[str, Result]) -> None:
    """Verify our results. Where Qiskit takes idle qubits as clean ancillas, against its own."""
    stock = row[STOCK].circuit
    reference = stock if verify(circuit, stock, atol=TOLERANCE).equivalent is False else circuit
    for setting, result in row.items():
        if setting != STOCK:
            verdict = verify(reference, result.circuit, atol=TOLERANCE)
            if verdict.equivalent is False:
                raise RuntimeError(
                    f"'{setting}' gave a wrong circuit for {circuit.name}: {verdict}"
                )
            result.verified = verdict.equivalent is True


def _measure_all(
    circuits: Circuits, backend: Any, seed: int, settings: Iterable[str], check: bool
) -> dict[str, dict[str, Result]]:
    results = {}
    for name, build in circuits.items():
        print(f"{backend.name}: {name}", file=sys.stderr)
        circuit = build()
        circuit.name = name
        results[name] = {setting: _measure(circuit, backend, seed, setting) for setting in settings}
        if check:
            _check(circuit, results[name])
    return results


def _summary(results: dict[str, dict[str, Result]]) -> str:
    rows: list[list[object]] = []
    for setting in list(SETTINGS)[1:]:
        pairs = [(row[setting], row[STOCK]) for row in results.values()]
        cells = []
        for field in ("gates", "depth", "error"):
            ratios = [getattr(ours, field) / getattr(stock, field) for ours, stock in pairs]
            cells.append(f"{geometric_mean(ratios):.3f} ({median(ratios):.3f})")
        seconds = sum(ours.seconds for ours, _ in pairs) / sum(stock.seconds for _, stock in pairs)
        verified = sum(ours.verified for ours, _ in pairs)
        rows.append([setting, *cells, f"{seconds:.1f}x", f"{verified} of {len(pairs)}"])
    total = sum(row[STOCK].seconds for row in results.values())
    header = [
        "",
        "Two-qubit gates",
        "Two-qubit depth",
        "Error",
        f"Time ({total:.1f} s)",
        "Verified",
    ]
    return table(header, rows)


def _gates(results: dict[str, dict[str, Result]]) -> str:
    rows = ([name, *(result.gates for result in row.values())] for name, row in results.items())
    return table(["Two-qubit gates", *SETTINGS], rows)


def compare(title: str, circuits: Circuits, backend: Any, seed: int, details: bool) -> str:
    """One set of circuits in every setting: the ratios, and if asked each circuit's gates."""
    results = _measure_all(circuits, backend, seed, SETTINGS, check=True)
    parts = [f"### {title} on {type(backend).__name__}, seed {seed}", _summary(results)]
    return "\n\n".join([*parts, _gates(results)] if details else parts)


def compare_large() -> str:
    settings = [STOCK, "nam 2", "both 2"]
    rows: list[list[object]] = []
    for name, row in _measure_all(LARGE, FakeTorino(), 1, settings, check=False).items():
        stock, *ours = row.values()
        cells = [f"{r.gates} in {r.seconds / stock.seconds:.1f}x" for r in ours]
        rows.append([name, f"{stock.gates} in {stock.seconds:.1f} s", *cells])
    text = table(["Two-qubit gates and time", *settings], rows)
    return f"### Large circuits on FakeTorino, seed 1\n\n{text}"


def _workload(path: Path) -> Circuits:
    spec = importlib.util.spec_from_file_location("workloads", path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{path} is not a Python module")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    circuits: Circuits = module.WORKLOAD
    return circuits


def run(corpus: Path) -> str:
    """The tables of ``docs/hardware.md``. The first needs ``workloads.py`` beside the corpus."""
    transpile(OTHERS["vbe_adder_5"](), FakeTorino(), **SETTINGS["both 2"])  # loads what is lazy
    parts = []
    workload = corpus.parent / "workloads.py"
    if workload.is_file():
        parts.append(compare("Mixed workload", _workload(workload), FakeTorino(), 1, details=True))
    parts.append(compare("Second set", OTHERS, FakeFez(), 11, details=True))
    parts.append(compare("Second set", OTHERS, FakeSherbrooke(), 23, details=False))
    parts.append(compare_large())
    return "\n\n".join(parts) + "\n"
