"""The search on Qiskit's own reversible circuits, which it was not tuned on, beside tzap."""

from collections.abc import Iterator
from pathlib import Path

from qiskit import QuantumCircuit, synthesis, transpile
from qiskit.circuit.library import PhaseOracleGate, WeightedSumGate, grover_operator

import qiskit_nam_opt as nam
from benchmarks import tools
from benchmarks.common import BASIS, cell, checked, counts, mean_ratios, table


def _circuits() -> Iterator[tuple[str, QuantumCircuit]]:
    yield "Cuccaro adder, 12 bits", synthesis.adder_ripple_c04(12)
    yield "Vedral adder, 8 bits", synthesis.adder_ripple_v95(8)
    yield "Remaud adder, 8 bits", synthesis.adder_ripple_r25(8)
    yield "multiplier, 2 bits", synthesis.multiplier_cumulative_h18(2)
    yield "multiplier, 3 bits", synthesis.multiplier_cumulative_h18(3)
    yield "comparator, 8 bits", synthesis.synth_integer_comparator_2s(8, 173)
    yield "weighted sum", synthesis.synth_weighted_sum_carry(WeightedSumGate(4, [1, 2, 3, 5]))
    yield "X with 10 controls", synthesis.synth_mcx_n_dirty_i15(10)
    oracle = QuantumCircuit(5)
    oracle.append(PhaseOracleGate("(a & b & ~c) ^ (b & d & e) ^ (a & ~e)"), range(5))
    yield "Grover step, 5 qubits", grover_operator(oracle)


def run(corpus: Path) -> str:
    rows, ours, theirs = [], [], []
    for name, built in _circuits():
        basis = [*BASIS, "ccx"]
        circuit = transpile(built, None, basis, optimization_level=0, qubits_initially_zero=False)
        ours.append(checked(circuit, nam.optimize(circuit, "search")))
        theirs.append(counts(tools.tzap(circuit)))
        rows.append([name, cell(counts(circuit)), cell(theirs[-1]), cell(ours[-1])])
    rows.append(["**mean ratio to tzap**", "", "", mean_ratios(ours, theirs)])
    return table(["circuit", "before", "tzap -O3", "search, input's pairs"], rows)
