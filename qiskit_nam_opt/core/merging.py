"""Routine 4: merge the rotations that act on one parity."""

from mypy_extensions import i64

from qiskit_nam_opt.core.angles import negate
from qiskit_nam_opt.core.netlist import DEAD, Netlist, filled
from qiskit_nam_opt.core.parities import label_rotations


def merge_rotations(net: Netlist) -> None:
    """Add each rotation to the leftmost one on its parity."""
    labels = label_rotations(net)
    leftmost = filled(len(labels) + 1, -1)
    merged = False
    for g in range(len(labels)):
        if labels[g] == 0:
            continue
        first: i64 = leftmost[labels[g] >> 1]
        if first < 0 or net.kinds[first] == DEAD:
            leftmost[labels[g] >> 1] = g
            continue
        angle = net.slots[2 * g + 1]
        net.absorb(first, angle if labels[g] == labels[first] else negate(angle))
        net.kinds[g] = DEAD
        merged = True
    if merged:
        net.compact()
