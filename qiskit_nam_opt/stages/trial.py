"""Route a candidate the way the pipeline is going to, to see what it will cost."""

from typing import Final

from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.passmanager import ConditionalController, PropertySet
from qiskit.transpiler import PassManager
from qiskit.transpiler.passes import BarrierBeforeFinalMeasurements, SabreLayout, VF2Layout
from qiskit.transpiler.preset_passmanagers.common import generate_embed_passmanager

from qiskit_nam_opt.stages.stock import Stock, run_aside
from qiskit_nam_opt.stages.tally import tally

_SABRE: Final = {1: (2, 5), 2: (2, 20), 3: (4, 20)}  # the presets' iterations and trials
_VF2_CALLS: Final = 50_000


class Trial:
    """With ``seed_transpiler`` set, Sabre repeats in the pipeline what it does here."""

    def __init__(self, stock: Stock) -> None:
        self._routing = _routing(stock)
        self._lowering = None if stock.clifford_t else stock.lowering()

    def cost(self, dag: DAGCircuit) -> int:
        """The gates on two or more qubits that are left in the end. ``dag`` is not changed."""
        properties = PropertySet()
        properties["original_qubit_indices"] = {qubit: i for i, qubit in enumerate(dag.qubits)}
        properties["num_input_qubits"] = dag.num_qubits()
        routed = run_aside(self._routing, circuit_to_dag(dag_to_circuit(dag)), properties)
        if self._lowering is not None:
            routed = run_aside(self._lowering, routed)
        counts = tally(dag_to_circuit(routed, copy_operations=False))
        swaps: int = routed.count_ops().get("swap", 0)
        return counts.two_qubit + counts.wide + 2 * swaps


def _routing(stock: Stock) -> PassManager:
    config = stock.config
    if not config.coupling_map:
        return PassManager()
    methods = {config.layout_method, config.routing_method}
    if config.initial_layout or not methods <= {None, "default", "sabre"}:
        layout = stock.stage("layout", config.layout_method)
        return layout + stock.stage("routing", config.routing_method)

    # The default stages, less their long searches for a perfect layout and for better qubits.
    device = config.coupling_map if config.target is None else config.target
    iterations, trials = _SABRE[stock.level]
    sabre = SabreLayout(
        device,
        seed=config.seed_transpiler or 0,
        max_iterations=iterations,
        swap_trials=trials,
        layout_trials=trials,
    )
    perfect = VF2Layout(
        config.coupling_map, seed=-1, call_limit=_VF2_CALLS, max_trials=1, target=config.target
    )
    embed = generate_embed_passmanager(device).to_flow_controller()
    return PassManager(
        [
            perfect,
            ConditionalController(embed, condition=lambda found: found["layout"] is not None),
            ConditionalController(
                [BarrierBeforeFinalMeasurements(), sabre],
                condition=lambda found: found["layout"] is None,
            ),
        ]
    )
