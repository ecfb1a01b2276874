"""The optimization stage: the best of the stock stage's circuit and ours."""

from collections.abc import Sequence, Set
from typing import Final

from qiskit.circuit import CircuitInstruction, Operation, QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import PassManager, PassManagerConfig, TransformationPass, TranspilerError

from qiskit_nam_opt.stages.edges import Edges
from qiskit_nam_opt.stages.plans import BY_LEVEL, LARGE, Plan
from qiskit_nam_opt.stages.refinement import refine
from qiskit_nam_opt.stages.shield import shield, unshield
from qiskit_nam_opt.stages.stock import Stock, checked_level, run_aside
from qiskit_nam_opt.stages.tally import Pair, Tally, pair, tally

_WIDTHS: Final = {name: gate.num_qubits for name, gate in get_standard_gate_name_mapping().items()}
_PLAIN: Final = frozenset(
    {"cx", "cy", "cz", "ch", "ecr", "barrier", *(name for name in _WIDTHS if _WIDTHS[name] < 2)}
)
_STRONG: Final = frozenset({"unitary", *(name for name in _WIDTHS if _WIDTHS[name] == 2)} - _PLAIN)
"""Gates, such as rzz and swap, that count as one where a target has them, but as several CNOTs."""


def optimization_stage(
    config: PassManagerConfig, level: int | None, plan: Plan | None = None
) -> PassManager:
    """The stage for a level. Without a plan it takes the level's own."""
    stock = Stock(config, checked_level(level))
    plan = plan or BY_LEVEL.get(stock.level)
    if plan is None:
        return stock.optimization
    return PassManager([NamOptimization(stock, plan)]) + stock.relayout()


class NamOptimization(TransformationPass):  # type: ignore[misc]
    """Optimize a circuit that is in the target's gates, and leave every qubit where it is."""

    def __init__(self, stock: Stock, plan: Plan) -> None:
        super().__init__()
        self._config = config = stock.config
        self._clifford_t = stock.clifford_t
        self._stock = stock.optimization
        self._lowering = stock.lowering
        self.plan = plan
        # After the stock stage there is less to read, but exact angles and H gates are gone.
        self._after_stock = bool(config.coupling_map) and stock.level > 1 and not stock.clifford_t

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        untouched = None if self._after_stock else dag_to_circuit(dag)
        best = run_aside(self._stock, dag)
        circuit = dag_to_circuit(best) if untouched is None else untouched
        best_counts = limits = tally(best)
        edges = Edges(limits.pairs, self._config.coupling_map, self._config.target)
        has_strong_gates = not _STRONG.isdisjoint(best.count_ops())
        for keep_strong in (False, True) if has_strong_gates else (False,):
            candidate = self._optimize(
                circuit, range(circuit.num_qubits), edges.usable, keep_strong
            )
            cnots = candidate.count_ops().get("cx", 0)
            if self._after_stock and not has_strong_gates and cnots >= limits.two_qubit > LARGE:
                continue  # translating it would take long and gain nothing
            try:
                lowered = run_aside(self._lowering, circuit_to_dag(candidate))
            except TranspilerError:
                continue  # a basis that is not universal may hold the input, yet not its equal
            counts = tally(lowered)
            if edges.allow(counts.pairs) and self._rank(counts) < self._rank(best_counts):
                best, best_counts = lowered, counts
        return best

    def _rank(self, counts: Tally) -> tuple[int, int, int]:
        return counts.t if self._clifford_t else 0, counts.two_qubit, counts.size

    def _optimize(
        self, circuit: QuantumCircuit, wires: Sequence[int], usable: Set[Pair], keep_strong: bool
    ) -> QuantumCircuit:
        """Optimize a circuit or a body of control flow, whose qubits are the device's ``wires``."""
        if circuit.num_qubits < 2 and not self._clifford_t:
            return circuit  # the stock stage does all that there is to do
        wire = dict(zip(circuit.qubits, wires, strict=True))
        local = {outer: inner for inner, outer in enumerate(wires)}
        pairs = {pair(local[a], local[b]) for a, b in usable if a in local and b in local}
        seed = self._config.seed_transpiler or 0
        visible = _PLAIN if keep_strong else _PLAIN | _STRONG

        def hide(item: CircuitInstruction) -> Operation | None:
            if item.is_control_flow():
                inner = [wire[qubit] for qubit in item.qubits]
                bodies = item.operation.blocks
                return item.operation.replace_blocks(
                    [self._optimize(body, inner, usable, keep_strong) for body in bodies]
                )
            return None if item.name in visible and len(item.qubits) < 3 else item.operation

        if _PLAIN.issuperset(circuit.count_ops()):
            return refine(circuit, self.plan, pairs, seed, self._clifford_t)
        return unshield(refine(shield(circuit, hide), self.plan, pairs, seed, self._clifford_t))
