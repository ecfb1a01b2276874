"""Qiskit's own stages for one configuration, and a way to try them on a candidate."""

import copy
from functools import cached_property
from typing import Any

from qiskit.dagcircuit import DAGCircuit
from qiskit.passmanager import ConditionalController, PassManagerState, PropertySet, WorkflowStatus
from qiskit.transpiler import PassManager, PassManagerConfig, TranspilerError
from qiskit.transpiler.passes import ApplyLayout, SubstitutePi4Rotations, VF2PostLayout
from qiskit.transpiler.passmanager_config import PassManagerCliffordTConfig
from qiskit.transpiler.preset_passmanagers import builtin_plugins, common
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePluginManager


def run_aside(
    stage: PassManager, dag: DAGCircuit, properties: PropertySet | None = None
) -> DAGCircuit:
    """Run a stage, which may change ``dag``, on a property set apart from the pipeline's."""
    state = PassManagerState(WorkflowStatus(), PropertySet() if properties is None else properties)
    return stage.to_flow_controller().execute(dag, state)[0]


def checked_level(level: int | None) -> int:
    if level is None:
        return 2
    if level not in (0, 1, 2, 3):
        raise TranspilerError(f"optimization_level is {level!r}: use 0, 1, 2 or 3")
    return level


class Stock:
    """Builds the stages that a preset pass manager would hold without this package."""

    def __init__(self, config: PassManagerConfig, level: int) -> None:
        self.config = config
        self.level = level
        self.clifford_t: bool = common.is_clifford_t_basis(config.basis_gates, config.target)

    def stage(self, name: str, method: str | None = None, **changes: Any) -> PassManager:
        config = copy.copy(self.config)
        vars(config).update(changes)
        plugins = PassManagerStagePluginManager()
        stage = plugins.get_passmanager_stage(name, method or "default", config, self.level)
        return PassManager() if stage is None else stage

    def init(self) -> PassManager:
        if self.clifford_t:
            return self._clifford_t(builtin_plugins.CliffordTInitPassManager())
        return self.stage("init")

    @cached_property
    def optimization(self) -> PassManager:
        """The optimization stage without its :meth:`relayout`."""
        if self.clifford_t:
            return self._clifford_t(builtin_plugins.OptimizeCliffordTPassManager())
        return self.stage("optimization", layout_method="default")

    def relayout(self) -> PassManager:
        """The end of the optimization stage at level 3: a move to better qubits, if any."""
        config = self.config
        if self.clifford_t or self.level < 3 or not config.coupling_map or config.target is None:
            return PassManager()
        calls, trials = common.get_vf2_limits(
            self.level, config.layout_method, config.initial_layout, exact_match=True
        )
        if not (calls and trials):
            return PassManager()
        search = VF2PostLayout(
            config.target, seed=-1, call_limit=calls, max_trials=trials, strict_direction=True
        )
        return PassManager([search, ConditionalController(ApplyLayout(), condition=_found_layout)])

    @cached_property
    def lowering(self) -> PassManager:
        """From any gates on the device's edges to the target's, tidied by the stock stage."""
        if self.clifford_t:
            return PassManager([SubstitutePi4Rotations()]) + self.optimization
        tidy = (self if self.level else Stock(self.config, 1)).optimization
        return self.stage("translation", self.config.translation_method) + tidy

    def _clifford_t(self, plugin: Any) -> PassManager:
        # No public call gives these stages, or their configuration from the usual one.
        config = PassManagerCliffordTConfig._from_legacy_config(self.config)
        stage = plugin.pass_manager(config, self.level)
        return PassManager() if stage is None else stage


def _found_layout(properties: PropertySet) -> bool:
    reason = properties["VF2PostLayout_stop_reason"]
    return reason is not None and reason.name == "SOLUTION_FOUND"
