"""A proof at any width: cancel the rotations of one circuit against those of the other.

A circuit is a product of rotations about Pauli axes, followed by a Clifford. Two rotations about
one axis merge when all between them commute with it, and a sum that is a multiple of pi/2 joins
the Clifford. If no rotation is left, the Clifford's tableau says whether the whole is the identity.
The axes do not depend on how the Clifford gates were written, so this sees through any rewriting
of CNOT and H gates.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from .steps import Step
from .verdict import Verdict, different, undecided

METHOD = "pauli folding"
_QUARTER = math.pi / 2
_ROUNDING = 2e-15
_MAX_ROTATIONS = 400_000
# Looking at so many rotations one by one costs about as much as one wire of an axis in the sets.
_SCAN_PER_WIRE = 4
_MAX_WRAP_TRIES = 200_000

# (x, z, k) is the operator i**k X**x Z**z, where x and z are sets of wires.
_Pauli = tuple[int, int, int]
_Axis = tuple[int, int]


def fold(steps: Sequence[Step], width: int, atol: float) -> Verdict:
    """Whether the steps are the identity up to a global phase."""
    folder = _Folder(width, snap=max(atol / max(len(steps), 100), 2 * _ROUNDING))
    for step in steps:
        if step.kind == "matrix":
            return undecided("a gate is known only by its matrix")
        folder.apply(step)
        if len(folder.axes) > _MAX_ROTATIONS:
            return undecided("too many rotations to fold")
    folder.wrap_around()
    # A rotation is this far, in angle, from a Clifford. Different Cliffords are far apart.
    left = [abs(math.remainder(folder.angles[i], _QUARTER)) for i in _members(folder.live)]
    if not left and folder.is_identity():
        if folder.error <= atol:
            return Verdict(True, METHOD, "proof", "all rotations and Clifford gates cancel")
    elif not left and folder.error < 0.1:
        return different(METHOD, "they differ by a Clifford operation")
    elif len(left) == 1 and left[0] / 2 > atol + folder.error:
        return different(METHOD, f"a rotation by {left[0]:.3g} does not cancel")
    return undecided(f"{len(left)} rotations do not cancel")


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _times(a: _Pauli, b: _Pauli, power_of_i: int = 0) -> _Pauli:
    return a[0] ^ b[0], a[1] ^ b[1], (a[2] + b[2] + 2 * (a[1] & b[0]).bit_count() + power_of_i) & 3


def _turned(row: _Pauli, axis: _Pauli, quarters: int) -> _Pauli:
    """``row`` conjugated by a rotation of so many quarter turns about an anticommuting axis."""
    quarters &= 3
    if quarters & 1:
        return _times(axis, row, quarters)
    return row[0], row[1], (row[2] + quarters) & 3


def _sign(pauli: _Pauli) -> int:
    """Whether a Hermitian Pauli is plus or minus a product of X, Y and Z."""
    return 1 - ((pauli[2] - (pauli[0] & pauli[1]).bit_count()) & 3)


class _Folder:
    """The gates so far, as rotations about axes at the input followed by a Clifford."""

    def __init__(self, width: int, snap: float) -> None:
        # X and Z of each wire, pulled back through the Clifford.
        self._xs: list[_Pauli] = [(1 << wire, 0, 0) for wire in range(width)]
        self._zs: list[_Pauli] = [(0, 1 << wire, 0) for wire in range(width)]
        self.axes: list[_Axis] = []
        self.angles: list[float] = []
        # Sets of rotations: those not yet cancelled, and those with X or Z on each wire.
        self.live = 0
        self._with_x = [0] * width
        self._with_z = [0] * width
        self._indexed = 0  # later rotations are entered in those sets only when needed
        self._about: dict[_Axis, list[int]] = {}
        # A remainder below `snap` blocks nothing, and joins the next rotation about its axis.
        self._snap = snap
        self._remainders: dict[_Axis, float] = {}
        self.error = 0.0

    def apply(self, step: Step) -> None:
        kind, wires, angle = step
        xs, zs = self._xs, self._zs
        if kind == "cx":
            control, target = wires
            xs[control] = _times(xs[control], xs[target])
            zs[target] = _times(zs[control], zs[target])
        elif kind == "p":
            wire = wires[0]
            xs[wire] = _turned(xs[wire], zs[wire], self._rotate(zs[wire], angle))
        elif kind == "h":
            xs[wires[0]], zs[wires[0]] = zs[wires[0]], xs[wires[0]]
        elif kind == "x":
            zs[wires[0]] = _turned(zs[wires[0]], xs[wires[0]], 2)

    def is_identity(self) -> bool:
        """Whether the Clifford is the identity."""
        return all(
            (x, z) == ((1 << wire, 0, 0), (0, 1 << wire, 0))
            for wire, (x, z) in enumerate(zip(self._xs, self._zs, strict=True))
        )

    def wrap_around(self) -> None:
        """Cancel first rotations against last ones, which conjugates the whole.

        That keeps its distance from the identity, and strips away what surrounds a local fault.
        """
        self._remainders.clear()
        tries, progress = 0, True
        while progress and tries < _MAX_WRAP_TRIES:
            progress = False
            for index in _members(self.live):
                tries += 1
                progress |= bool(self.live >> index & 1) and self._wrap(index)

    def _wrap(self, index: int) -> bool:
        x, z = axis = self.axes[index]
        if self._blockers(axis) & ((1 << index) - 1):
            return False
        pulled = (0, 0, (x & z).bit_count() & 3)
        for rows, wires in (self._xs, x), (self._zs, z):
            for wire in _members(wires):
                pulled = _times(pulled, rows[wire])
        if self._partner(pulled[:2]) in (None, index):
            return False
        self._remove(index)
        if quarters := self._rotate(pulled, self.angles[index]):
            for rows in self._xs, self._zs:
                for wire, row in enumerate(rows):
                    if ((row[0] & pulled[1]) ^ (row[1] & pulled[0])).bit_count() & 1:
                        rows[wire] = _turned(row, pulled, quarters)
        return True

    def _blockers(self, axis: _Axis) -> int:
        """The rotations that anticommute with the axis."""
        for offset in _members(self.live >> self._indexed):
            index = self._indexed + offset
            bit = 1 << index
            for sets, wires in zip((self._with_x, self._with_z), self.axes[index], strict=True):
                for wire in _members(wires):
                    sets[wire] |= bit
        self._indexed = len(self.axes)
        found = 0
        for wire in _members(axis[0]):
            found ^= self._with_z[wire]
        for wire in _members(axis[1]):
            found ^= self._with_x[wire]
        return found & self.live

    def _partner(self, axis: _Axis) -> int | None:
        """The rotation about the axis that can move to the end, if there is one."""
        same = self._about.get(axis)
        if not same:
            return None
        x, z = axis
        index = same[-1]
        later = self.live >> index
        if later.bit_count() > _SCAN_PER_WIRE * (x | z).bit_count():
            return index if self._blockers(axis).bit_length() <= index else None
        for offset in _members(later):
            other_x, other_z = self.axes[index + offset]
            if ((x & other_z) ^ (z & other_x)).bit_count() & 1:
                return None
        return index

    def _remove(self, index: int) -> None:
        self.live ^= 1 << index
        self._about[self.axes[index]].remove(index)

    def _rotate(self, pauli: _Pauli, angle: float) -> int:
        """Append a rotation, and return the quarter turns that the Clifford must take over."""
        if angle % _QUARTER == 0:
            return round(angle / _QUARTER)
        axis, sign = pauli[:2], _sign(pauli)
        angle = sign * angle + self._remainders.pop(axis, 0.0)
        partner = self._partner(axis)
        if partner is not None:
            angle += self.angles[partner]
        rest = math.remainder(angle, _QUARTER)
        quarters = sign * round((angle - rest) / _QUARTER)
        if abs(rest) <= self._snap:
            if partner is not None:
                self._remove(partner)
            if abs(rest) > _ROUNDING:
                self.error += abs(rest)
                self._remainders[axis] = rest
        elif partner is not None:
            self.angles[partner] = rest
        else:
            self._append(axis, rest)
        return quarters

    def _append(self, axis: _Axis, angle: float) -> None:
        self.live |= 1 << len(self.axes)
        self._about.setdefault(axis, []).append(len(self.axes))
        self.axes.append(axis)
        self.angles.append(angle)
