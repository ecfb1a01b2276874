"""The search: how coolings are chosen, shared out and judged. Private; imports no Qiskit."""

from qiskit_nam_opt.search.driver import Search, moves_per_cnot
from qiskit_nam_opt.search.goal import COSTS

__all__ = ["COSTS", "Search", "moves_per_cnot"]
