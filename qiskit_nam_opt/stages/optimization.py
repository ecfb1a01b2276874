"""The optimization stage: the best of the stock stage's circuit and ours."""

from collections.abc import Iterator, Sequence
from typing import Final

from qiskit.circuit import CircuitInstruction, Operation, QuantumCircuit
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import PassManager, PassManagerConfig, TransformationPass, TranspilerError

from qiskit_nam_opt.stages.edges import Edges, choose_edges
from qiskit_nam_opt.stages.plans import BY_LEVEL, Plan
from qiskit_nam_opt.stages.refinement import refine
from qiskit_nam_opt.stages.shield import shield, unshield
from qiskit_nam_opt.stages.stock import Stock, checked_level, run_aside
from qiskit_nam_opt.stages.tally import Tally, pair, tally

_LIKE_CNOT: Final = frozenset({"cx", "cy", "cz", "ch", "ecr"})


def optimization_stage(
    config: PassManagerConfig, level: int | None, plan: Plan | None = None
) -> PassManager:
    """The stage for a level. Without a plan it takes the level's own."""
    stock = Stock(config, checked_level(level))
    plan = plan or BY_LEVEL.get(stock.level)
    if plan is None:
        return stock.optimization()
    return PassManager([NamOptimization(stock, plan)]) + stock.relayout()


class NamOptimization(TransformationPass):  # type: ignore[misc]
    """Optimize a circuit that is in the target's gates, and leave every qubit where it is."""

    def __init__(self, stock: Stock, plan: Plan) -> None:
        super().__init__()
        self._config = stock.config
        self._clifford_t = stock.clifford_t
        self._stock = stock.optimization()
        self._lowering = stock.lowering()
        self._plan = plan

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        circuit = dag_to_circuit(dag)
        edges = choose_edges(tally(circuit).pairs, self._config.coupling_map, self._config.target)
        candidates = list(self._candidates(circuit, edges))
        best = run_aside(self._stock, dag)
        best_counts = limits = tally(dag_to_circuit(best, copy_operations=False))
        for candidate in candidates:
            try:
                lowered = run_aside(self._lowering, circuit_to_dag(candidate))
            except TranspilerError:
                continue  # a basis that is not universal may hold the input, yet not its equal
            counts = tally(dag_to_circuit(lowered, copy_operations=False))
            if _within(counts, limits, edges) and self._rank(counts) < self._rank(best_counts):
                best, best_counts = lowered, counts
        return best

    def _rank(self, counts: Tally) -> tuple[int, int, int]:
        return counts.t if self._clifford_t else 0, counts.two_qubit, counts.size

    def _candidates(self, circuit: QuantumCircuit, edges: Edges) -> Iterator[QuantumCircuit]:
        wires = range(circuit.num_qubits)
        yield self._optimize(circuit, wires, edges, keep_native=False)
        if _has_stronger_gates(circuit):
            yield self._optimize(circuit, wires, edges, keep_native=True)

    def _optimize(
        self, circuit: QuantumCircuit, wires: Sequence[int], edges: Edges, keep_native: bool
    ) -> QuantumCircuit:
        """Optimize a circuit or a body of control flow, whose qubits are the device's ``wires``.

        With ``keep_native``, two-qubit gates that are worth several CNOTs stay as they are.
        """
        wire = dict(zip(circuit.qubits, wires, strict=True))

        def hide(item: CircuitInstruction) -> Operation | None:
            qubits = item.qubits
            if item.is_control_flow():
                inner = [wire[qubit] for qubit in qubits]
                bodies = item.operation.blocks
                return item.operation.replace_blocks(
                    [self._optimize(body, inner, edges, keep_native) for body in bodies]
                )
            if len(qubits) > 2 or not (item.is_standard_gate() or item.name == "unitary"):
                return item.operation
            if len(qubits) == 2 and (
                pair(wire[qubits[0]], wire[qubits[1]]) in edges.avoided
                or (keep_native and item.name not in _LIKE_CNOT)
            ):
                return item.operation
            return None

        local = {outer: inner for inner, outer in enumerate(wires)}
        pairs = frozenset(
            pair(local[a], local[b]) for a, b in edges.usable if a in local and b in local
        )
        seed = self._config.seed_transpiler or 0
        return unshield(refine(shield(circuit, hide), self._plan, pairs, seed, self._clifford_t))


def _within(counts: Tally, limits: Tally, edges: Edges) -> bool:
    """Whether a candidate keeps the stage's promises."""
    return counts.two_qubit <= limits.two_qubit and all(
        count <= limits.pairs[edge]
        for edge, count in counts.pairs.items()
        if edge not in edges.usable
    )


def _has_stronger_gates(circuit: QuantumCircuit) -> bool:
    """Whether there is a two-qubit gate, such as rzz or swap, that takes more than one CNOT."""
    return any(
        any(map(_has_stronger_gates, item.operation.blocks))
        if item.is_control_flow()
        else len(item.qubits) == 2 and item.name not in _LIKE_CNOT and not item.is_directive()
        for item in circuit.data
    )
