"""The clean-up between two coolings. It finds what their moves cannot: fewer H and T gates."""

from qiskit_nam_opt.core.cancellation import cancel_gates
from qiskit_nam_opt.core.folding import fold_rotations
from qiskit_nam_opt.core.hadamard import reduce_hadamards
from qiskit_nam_opt.core.merging import merge_rotations
from qiskit_nam_opt.core.netlist import Netlist
from qiskit_nam_opt.core.nots import gather_nots
from qiskit_nam_opt.core.sequence import run_sequence


def tidy(net: Netlist) -> None:
    routines = [cancel_gates, reduce_hadamards, merge_rotations, gather_nots, fold_rotations]
    run_sequence(net, routines, True)
