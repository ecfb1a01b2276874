"""The init stage: optimize before anything is lowered, and pass on what will end up smallest."""

import copy

from qiskit.circuit import CONTROL_FLOW_OP_NAMES
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import (
    OptimizationMetric,
    PassManager,
    PassManagerConfig,
    TransformationPass,
)
from qiskit.transpiler.passes import (
    ElidePermutations,
    RemoveDiagonalGatesBeforeMeasure,
    SubstitutePi4Rotations,
)
from qiskit.transpiler.preset_passmanagers.common import generate_unroll_3q

from qiskit_nam_opt.stages.candidates import smallest, versions
from qiskit_nam_opt.stages.stock import Stock, checked_level, run_aside
from qiskit_nam_opt.stages.trial import Trial


def init_stage(config: PassManagerConfig, level: int | None) -> PassManager:
    stock = Stock(config, checked_level(level))
    return stock.init() if stock.level == 0 else PassManager([NamInit(stock)])


class NamInit(TransformationPass):  # type: ignore[misc]
    """Choose among versions of a circuit, each of which goes through the stock init stage."""

    def __init__(self, stock: Stock) -> None:
        super().__init__()
        config = stock.config
        self._level = stock.level
        self._seed = config.seed_transpiler or 0
        self._routed = bool(config.coupling_map)
        self._clifford_t = stock.clifford_t
        self._opening = _opening(stock)
        self._stock = stock.init()
        if stock.clifford_t:
            self._stock = PassManager([SubstitutePi4Rotations()]) + self._stock
        # Our versions end in other diagonal gates than the input, and must keep its unitary.
        tasks = self._stock.to_flow_controller().tasks
        self._exact_stock = PassManager(
            [task for task in tasks if not isinstance(task, RemoveDiagonalGatesBeforeMeasure)]
        )
        self._trial = Trial(stock)
        # Two-qubit gates are not the measure for Clifford+T, or where any gate counts as one.
        self._try_untouched = not stock.clifford_t and bool(config.basis_gates or self._routed)

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        # Eliding SWAPs leaves a permutation in the property set, so each version has its own.
        after_opening = copy.copy(self.property_set)
        opened = dag_to_circuit(run_aside(self._opening, copy.deepcopy(dag), after_opening))
        properties = [copy.copy(self.property_set)]
        dags = [run_aside(self._stock, dag, properties[0])]
        large = self._routed and self._trial.is_large(dags[0])
        if not self._try_untouched:
            dags, properties = [], []
        if self._routed:
            circuits = list(versions(opened, self._level, self._seed, self._clifford_t, large))
        else:
            circuits = [
                smallest(opened, self._level, self._seed, "t" if self._clifford_t else "cx")
            ]
        for circuit in circuits:
            properties.append(copy.copy(after_opening))
            dags.append(run_aside(self._exact_stock, circuit_to_dag(circuit), properties[-1]))
        best = self._trial.best(dags, large) if len(dags) > 1 else 0
        self.property_set.update(properties[best])
        return dags[best]


def _opening(stock: Stock) -> PassManager:
    """Synthesize large gates as the user's options ask, down to Toffolis and no further."""
    config = stock.config
    names = {"ccx", "ccz", *CONTROL_FLOW_OP_NAMES}
    names.update(n for n, gate in get_standard_gate_name_mapping().items() if gate.num_qubits < 3)
    names.update(config.basis_gates or ())
    opening = generate_unroll_3q(
        None,
        sorted(names),
        config.approximation_degree,
        config.unitary_synthesis_method,
        config.unitary_synthesis_plugin_config,
        config.hls_config,
        config.qubits_initially_zero,
        OptimizationMetric.COUNT_T if stock.clifford_t else OptimizationMetric.COUNT_2Q,
        stock.level,
    )
    if stock.level >= 2 and config.routing_method != "none":
        opening.append(ElidePermutations())
    return opening
