"""A preset pass manager whose search has an effort of the caller's choice."""

from typing import Any

from qiskit.transpiler import StagedPassManager, generate_preset_pass_manager

from qiskit_nam_opt.passes.search import checked_effort
from qiskit_nam_opt.stages.optimization import NamOptimization


def preset_pass_manager(
    optimization_level: int = 2, *, effort: float = 1.0, **options: Any
) -> StagedPassManager:
    """``generate_preset_pass_manager`` with both ``nam`` plugins, and a longer or shorter search.

    Args:
        optimization_level: 2 or 3, the levels that search.
        effort: A factor on the moves that the optimization stage makes at that level.
        options: Those of ``generate_preset_pass_manager``, but for ``optimization_method``.
            ``init_method`` is "nam" unless it is given.

    Raises:
        ValueError: If the level or the effort is out of range.

    Example:
        >>> from qiskit import QuantumCircuit
        >>> qc = QuantumCircuit(2)
        >>> _ = qc.swap(0, 1), qc.cz(0, 1)
        >>> manager = preset_pass_manager(effort=5, basis_gates=["cz", "u"], routing_method="none")
        >>> manager.run(qc).count_ops()["cz"]
        2
    """
    if optimization_level not in (2, 3):
        raise ValueError(f"optimization_level is {optimization_level!r}: only 2 and 3 search")
    effort = checked_effort(effort)
    manager = generate_preset_pass_manager(
        optimization_level, optimization_method="nam", **{"init_method": "nam", **options}
    )
    for task in manager.optimization.to_flow_controller().tasks:
        if isinstance(task, NamOptimization):
            task.plan = task.plan.scaled(effort)
    return manager
