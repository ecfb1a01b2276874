"""Choose which end of each CZ becomes the target of a CNOT, so that H gates cancel.

Give each stop a spin: +1 for a control, -1 for a target. The number of H gates between two stops
is then a term of an Ising energy, which mean-field annealing brings down.
"""

import math
from itertools import pairwise
from typing import Final

import numpy as np

from qiskit_nam_opt.stages.lifting.strands import FLIP, Strand, Strands
from qiskit_nam_opt.stages.lifting.su2 import quarter_turns
from qiskit_nam_opt.stages.lifting.weyl import Joint

_COOLING: Final = np.geomspace(0.5, 8.0, 40)  # inverse temperatures


def choose_targets(strands: Strands, seed: int) -> list[bool]:
    """For each port, whether it is a target."""
    energy = _Energy(strands.ports)
    for strand in strands.strands:
        energy.add(strand)
    first = np.array([e.port for e in strands.events if isinstance(e.what, Joint)], dtype=int)
    bias, weight = np.array(energy.bias), np.array(energy.weights)
    left, right = np.array(energy.left, dtype=int), np.array(energy.right, dtype=int)

    rng = np.random.default_rng(seed)
    noise = rng.uniform(-0.05, 0.05, len(first))
    spins = np.ones(strands.ports)
    lean = np.zeros(len(first))
    for coldness in _COOLING:
        spins[first], spins[first + 1] = lean, -lean
        pull = bias + np.bincount(left, weight * spins[right], strands.ports)
        pull += np.bincount(right, weight * spins[left], strands.ports)
        lean = (lean + np.tanh(coldness * (pull[first] - pull[first + 1] + noise))) / 2
    targets = np.zeros(strands.ports, dtype=bool)
    targets[first], targets[first + 1] = lean < 0, lean >= 0
    return [bool(target) for target in targets]


class _Energy:
    """Minus the sum of ``bias * spin`` and of ``weight * spin[left] * spin[right]``."""

    def __init__(self, ports: int) -> None:
        self.bias = [0.0] * ports
        self.left: list[int] = []
        self.right: list[int] = []
        self.weights: list[float] = []

    def couple(self, left: int, right: int, weight: float) -> None:
        self.left.append(left)
        self.right.append(right)
        self.weights.append(weight)

    def add(self, strand: Strand) -> None:
        """Add a strand's terms. An H next to a wall stands in nothing's way, and is free."""
        stretches = strand.stretches
        previous, was_quarter = None, False
        for i, stretch in enumerate(stretches):
            stops = [stop for stop in stretch.stops if stop != FLIP]
            if not stops:
                continue
            for left, right in pairwise(stops):
                self.couple(left, right, 0.5)

            is_quarter = False
            if previous is not None and i + 1 < len(stretches):
                # A tilt of pi/2 is written as an H, which takes pi/2 from the twists beside it.
                taken = (stretch.tilt == math.pi / 2) + (stretches[i + 1].tilt == math.pi / 2)
                turns = quarter_turns(stretch.twist)
                is_quarter = turns is not None and (turns + taken) % 2 == 1
                if turns is None or is_quarter:
                    for stop in stops:
                        self.bias[stop] += (0.25 if is_quarter else 1.0) / len(stops)

            if previous is not None:
                if stretch.tilt == math.pi / 2 and not (was_quarter and is_quarter):
                    self.couple(previous, stops[0], -0.5)
                else:
                    self.bias[previous] -= 0.5
                    self.bias[stops[0]] -= 0.5
            previous, was_quarter = stops[-1], is_quarter
