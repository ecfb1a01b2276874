"""Write a two-qubit unitary with the fewest CZ gates, from its Weyl coordinates."""

import enum
import math
from dataclasses import dataclass, field
from typing import Final

import numpy as np
from numpy.typing import NDArray
from qiskit.synthesis import TwoQubitWeylDecomposition

from qiskit_nam_opt.stages.lifting.su2 import IDENTITY, NOISE, SDG, H, Matrix, S, rx, rz, then

_EIGHTH: Final = math.pi / 4


class Joint(enum.IntEnum):
    """A gate that is the same both ways round. Its value is its cost in CNOTs."""

    CZ = 1
    CZ_SWAP = 2
    SWAP = 3


@dataclass
class Form:
    """A two-qubit circuit: ``steps`` of two one-qubit gates and a joint, then the ``last`` two."""

    steps: list[tuple[Matrix, Matrix, Joint]] = field(default_factory=list)
    last: tuple[Matrix, Matrix] = (IDENTITY, IDENTITY)
    phase: float = 0.0

    @property
    def cost(self) -> int:
        return sum(joint for _, _, joint in self.steps)

    @property
    def swaps(self) -> bool:
        return any(joint is not Joint.CZ for _, _, joint in self.steps)

    def turn(self, first: Matrix, second: Matrix) -> None:
        """Append a gate on each qubit."""
        self.last = (then(self.last[0], first), then(self.last[1], second))

    def join(self, joint: Joint) -> None:
        self.steps.append((*self.last, joint))
        self.last = (IDENTITY, IDENTITY)

    def cnot(self, joint: Joint = Joint.CZ) -> None:
        """Append a CNOT from the first qubit to the second, and the joint's SWAP if it has one."""
        self.turn(IDENTITY, H)
        self.join(joint)
        self.turn(*((IDENTITY, H) if joint is Joint.CZ else (H, IDENTITY)))

    def extend(self, other: "Form", reverse: bool) -> None:
        """Append another form, with its qubits exchanged if ``reverse``."""
        for first, second, joint in other.steps:
            self.turn(*((second, first) if reverse else (first, second)))
            self.join(joint)
        self.turn(*(other.last[::-1] if reverse else other.last))
        self.phase += other.phase


def shortest_form(unitary: NDArray[np.complex128]) -> Form:
    """A form of least cost for a 4 x 4 matrix whose low bit is the first qubit."""
    weyl = TwoQubitWeylDecomposition(unitary, fidelity=None)
    form = Form(phase=weyl.global_phase)
    form.turn(_entries(weyl.K2r), _entries(weyl.K2l))
    _interaction(form, weyl.a, weyl.b, weyl.c)
    form.turn(_entries(weyl.K1r), _entries(weyl.K1l))
    return form


def _entries(matrix: NDArray[np.complex128]) -> Matrix:
    (a, b), (c, d) = matrix.tolist()
    return a, b, c, d


def _interaction(form: Form, a: float, b: float, c: float) -> None:
    """Append ``exp(i (a XX + b YY + c ZZ))``, where pi/4 >= a >= b >= |c|."""
    if abs(b - _EIGHTH) < NOISE:
        form.phase += _EIGHTH
        _zz(form, c - _EIGHTH, swap=True)
    elif b < NOISE:
        form.turn(H, H)
        _zz(form, a, swap=False)
        form.turn(H, H)
    elif abs(c) < NOISE:
        form.turn(rx(math.pi / 2), rx(math.pi / 2))
        _xx_zz(form, a, b, Joint.CZ)
        form.turn(rx(-math.pi / 2), rx(-math.pi / 2))
    elif abs(a - _EIGHTH) < NOISE:
        form.phase += _EIGHTH
        form.turn(S, S)
        _xx_zz(form, b - _EIGHTH, c - _EIGHTH, Joint.CZ_SWAP)
        form.turn(SDG, SDG)
    else:
        form.turn(IDENTITY, SDG)
        form.cnot()
        form.turn(then(S, rx(2 * b)), S)
        form.join(Joint.CZ)
        form.turn(rx(-2 * a), rz(-2 * c))
        form.cnot()


def _zz(form: Form, angle: float, swap: bool) -> None:
    """Append ``exp(i angle ZZ)``, and a SWAP if asked."""
    joint = Joint.CZ_SWAP if swap else Joint.CZ
    eighths = round(angle / _EIGHTH)
    if abs(angle - eighths * _EIGHTH) >= NOISE:
        _xx_zz(form, 0.0, angle, joint)
        return
    # exp(i pi/4 ZZ) is a CZ and two S gates.
    form.turn(rz(-eighths * math.pi / 2), rz(-eighths * math.pi / 2))
    form.phase -= eighths * _EIGHTH
    if eighths % 2:
        form.join(joint)
    elif swap:
        form.join(Joint.SWAP)


def _xx_zz(form: Form, xx: float, zz: float, last: Joint) -> None:
    """Append ``exp(i (xx XX + zz ZZ))``, and the SWAP of the ``last`` joint if it has one."""
    form.cnot()
    form.turn(rx(-2 * xx), rz(-2 * zz))
    form.cnot(last)
