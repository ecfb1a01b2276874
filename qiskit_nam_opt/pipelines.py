"""The three levels, as pass managers and as one function."""

from concurrent.futures import Executor
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.transpiler import PassManager

from qiskit_nam_opt.bridge import Bridge
from qiskit_nam_opt.passes import AnnealingSearch, LCROptimization, PassSequence
from qiskit_nam_opt.passes.heavy import heavy_rounds
from qiskit_nam_opt.passes.light import light_passes
from qiskit_nam_opt.rulefiles import RulePaths

LEVELS = ("light", "heavy", "search")


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C during the search of :func:`optimize`. ``circuit`` is the best one found so far."""

    def __init__(self, circuit: QuantumCircuit) -> None:
        super().__init__()
        self.circuit = circuit


def light_pass() -> PassSequence:
    return PassSequence([LCROptimization(), *light_passes()], repeat=False)


def heavy_pass(rules: RulePaths = None) -> PassSequence:
    rounds = heavy_rounds(rules)
    return PassSequence([light_pass(), LCROptimization([rounds]), rounds], repeat=False)


def search_pass(*, rules: RulePaths = None, **options: Any) -> PassSequence:
    return PassSequence([heavy_pass(rules), AnnealingSearch(**options)], repeat=False)


def light_pass_manager() -> PassManager:
    """The paper's Light optimizer.

    It runs LCR, NOT propagation and Toffoli decomposition, and then routines 1, 3, 2, 3, 1, 2, 4,
    3, 2 until nothing changes.
    """
    return PassManager([light_pass()])


def heavy_pass_manager(rules: RulePaths = None) -> PassManager:
    """The paper's Heavy optimizer: Light, then routines 1, 3, 2, 3, 1, 2, 5 until nothing changes.

    Args:
        rules: Paths of rule files, used beside the shipped ones.
    """
    return PassManager([heavy_pass(rules)])


def search_pass_manager(*, rules: RulePaths = None, **options: Any) -> PassManager:
    """Heavy, then the search.

    Args:
        rules: Paths of rule files for Heavy.
        options: Those of :class:`AnnealingSearch`.
    """
    return PassManager([search_pass(rules=rules, **options)])


def optimize(
    circuit: QuantumCircuit,
    level: str = "heavy",
    *,
    rules: RulePaths = None,
    cost: str = "cx",
    effort: float = 1.0,
    seed: int = 0,
    time_limit: float | None = None,
    allow_new_pairs: bool = False,
    executor: Executor | None = None,
    progress: bool = False,
) -> QuantumCircuit:
    """Return an optimized circuit over x, h, cx, t, tdg, s, sdg, z and rz.

    It has the same unitary, global phase included, and the same registers, name, metadata, layout
    and parameters. Measurements, resets, barriers, delays and gates without a definition stay in
    place, and the bodies of control flow are optimized.

    Args:
        circuit: Is left as it is.
        level: "light", "heavy" or "search".
        rules: Paths of rule files for "heavy" and "search", used beside the shipped ones.
        cost: This and the following are for "search": see :class:`AnnealingSearch`.

    Raises:
        TranspilerError: If an angle is not finite.
        RuleError: If a rule file cannot be read or holds a wrong rule.
        ValueError: If an option is out of range.
        SearchInterrupted: On Ctrl-C during the search.

    Example:
        >>> qc = QuantumCircuit(3)
        >>> _ = qc.ccx(0, 1, 2), qc.z(2), qc.ccx(0, 1, 2)
        >>> optimize(qc).count_ops()["cx"] < 12
        True
    """
    if not isinstance(circuit, QuantumCircuit):
        raise TypeError(f"circuit is a {type(circuit).__name__}: give one QuantumCircuit")
    if level not in LEVELS:
        raise ValueError(f"level is {level!r}: use one of {', '.join(map(repr, LEVELS))}")
    if level == "light" and rules:
        raise ValueError("level 'light' uses no rules: use 'heavy' or 'search'")
    search = AnnealingSearch(
        cost=cost,
        effort=effort,
        seed=seed,
        time_limit=time_limit,
        allow_new_pairs=allow_new_pairs,
        executor=executor,
        progress=progress,
    )
    routines = light_pass() if level == "light" else heavy_pass(rules)
    bridge = Bridge(circuit)
    routines.transform(bridge.program)
    if level == "search":
        try:
            search.transform(bridge.program)
        except KeyboardInterrupt:
            raise SearchInterrupted(bridge.to_circuit()) from None
    return bridge.to_circuit()
