"""Take candidates through the rest of the pipeline, to see which ends up smallest."""

import copy
import math
from collections.abc import Sequence
from typing import Final

from qiskit.dagcircuit import DAGCircuit
from qiskit.passmanager import ConditionalController, PropertySet
from qiskit.transpiler import PassManager, TranspilerError
from qiskit.transpiler.passes import BarrierBeforeFinalMeasurements, SabreLayout, VF2Layout
from qiskit.transpiler.preset_passmanagers.common import generate_embed_passmanager

from qiskit_nam_opt.stages.optimization import NamOptimization
from qiskit_nam_opt.stages.plans import LARGE, LIGHT, Plan
from qiskit_nam_opt.stages.stock import Stock, run_aside
from qiskit_nam_opt.stages.tally import tally

_SABRE: Final = {1: (2, 5), 2: (2, 20), 3: (4, 20)}  # the presets' iterations and trials
_QUICK_SABRE: Final = (1, 2)
_VF2_CALLS: Final = 50_000
_LARGE: Final = {1: LARGE, 2: LARGE, 3: 4 * LARGE}  # two-qubit gates after routing
_GROWTH: Final = 20  # routing seldom multiplies them by more
_FINALISTS: Final = {1: 2, 2: 2, 3: 5}
_MARGIN: Final = 1.35  # the optimization stage does not make up for more
_PREVIEW: Final = {
    1: LIGHT,
    2: Plan(heavy=True, rounds=1, moves=60),
    3: Plan(heavy=True, rounds=2, moves=150),
}


class Trial:
    """With ``seed_transpiler`` set, Sabre repeats in the pipeline what it does here."""

    def __init__(self, stock: Stock) -> None:
        config = stock.config
        self._routing = _routing(stock, quick=False)
        self._quick_routing = _routing(stock, quick=True)
        self._lowering = PassManager() if stock.clifford_t else stock.lowering
        self._no_basis = not config.basis_gates
        self._large = _LARGE[stock.level]
        self._finalists = _FINALISTS[stock.level]
        self._preview = None
        if config.optimization_method == "nam" and not stock.clifford_t:
            self._preview = PassManager([NamOptimization(stock, _PREVIEW[stock.level])])

    def is_large(self, dag: DAGCircuit) -> bool:
        """Whether the routed circuit is too large for many full trials."""
        gates = tally(dag).two_qubit
        if self._large < gates * _GROWTH and gates <= self._large:
            return self._cost(_route(dag, self._quick_routing)) > self._large
        return gates > self._large

    def best(self, candidates: Sequence[DAGCircuit], large: bool) -> int:
        """The index of the candidate that ends with the fewest gates on two or more qubits.

        Raises:
            TranspilerError: If none can be routed and translated.
        """
        routing = self._quick_routing if large else self._routing
        routed: dict[int, DAGCircuit] = {}
        for index, dag in enumerate(candidates):
            try:
                routed[index] = run_aside(self._lowering, _route(dag, routing))
            except TranspilerError:  # a basis that is not universal may hold only some versions
                if not routed and index == len(candidates) - 1:
                    raise
        costs = {index: self._cost(dag) for index, dag in routed.items()}
        ranking = sorted(costs, key=costs.__getitem__)
        limit = _MARGIN * costs[ranking[0]]
        # The first candidate has been optimized least, so it has most still to gain.
        leaders = dict.fromkeys([*ranking[: self._finalists], min(costs)])
        finalists = [index for index in leaders if costs[index] <= limit]
        if self._preview is None or len(finalists) == 1:
            return ranking[0]
        if large:  # too large to preview
            return min(finalists)
        preview = self._preview
        return min(finalists, key=lambda index: self._cost(run_aside(preview, routed[index])))

    def _cost(self, dag: DAGCircuit) -> float:
        counts = tally(dag)
        if counts.wide and self._no_basis:
            return math.inf  # Qiskit has left Toffolis unrouted
        swaps: int = dag.count_ops().get("swap", 0)
        return counts.two_qubit + counts.wide + 2 * swaps


def _route(dag: DAGCircuit, routing: PassManager) -> DAGCircuit:
    """A routed copy. It numbers its nodes as ``dag`` does, which Sabre's choices depend on."""
    properties = PropertySet()
    properties["original_qubit_indices"] = {qubit: i for i, qubit in enumerate(dag.qubits)}
    properties["num_input_qubits"] = dag.num_qubits()
    return run_aside(routing, copy.deepcopy(dag), properties)


def _routing(stock: Stock, quick: bool) -> PassManager:
    config = stock.config
    if not config.coupling_map:
        return PassManager()
    methods = {config.layout_method, config.routing_method}
    if config.initial_layout or not methods <= {None, "default", "sabre"}:
        layout = stock.stage("layout", config.layout_method)
        return layout + stock.stage("routing", config.routing_method)

    # The default stages, less their long searches for a perfect layout and for better qubits.
    device = config.coupling_map if config.target is None else config.target
    iterations, trials = _QUICK_SABRE if quick else _SABRE[stock.level]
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
