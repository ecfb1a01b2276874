"""A circuit seen along its qubits, each followed through the SWAPs.

A *strand* is a qubit's path from one wall to the next. Its *stops* are the diagonal gates on it:
one end of a CZ, or a symbolic rotation. Z rotations commute with stops, so all that matters
between two stops is the *tilt* of the Z axis. A *stretch* is a run of stops with no tilt between
them, or a flip; it holds a single Z rotation, its *twist*. Tilts and twists do not depend on how a
decomposition happened to spread rotations around a block.
"""

import math
from dataclasses import dataclass, field

from qiskit.circuit import CircuitInstruction

from qiskit_nam_opt.stages.lifting.su2 import IDENTITY, Matrix, euler, then
from qiskit_nam_opt.stages.lifting.weyl import Form, Joint


@dataclass(slots=True)
class Stretch:
    """``rx(tilt); rz(twist)``, then the stops. A stop of ``FLIP`` is an ``rx(pi)``."""

    tilt: float
    twist: float
    stops: list[int] = field(default_factory=list)
    sign: int = 1  # -1 after an odd number of flips


FLIP = -1


@dataclass(slots=True)
class Strand:
    """Stretches from the port ``start`` to the port ``end``. The first has no tilt."""

    start: int
    stretches: list[Stretch]
    end: int = -1


@dataclass(slots=True)
class Event:
    """A joint, an instruction to copy, or None for an end. Its ports count from ``port``."""

    what: Joint | CircuitInstruction | None
    wires: list[int]
    port: int


class Strands:
    """Collects a circuit in time order. A *port* numbers one wire of one event."""

    def __init__(self, width: int) -> None:
        self.events: list[Event] = []
        self.strands: list[Strand] = []
        self.phase = 0.0
        self.ports = 0
        self._loose: list[Matrix] = [IDENTITY] * width
        self._current = [self._begin(port) for port in self._event(None, list(range(width)))]

    def turn(self, wire: int, gate: Matrix) -> None:
        self._loose[wire] = then(self._loose[wire], gate)

    def extend(self, form: Form, a: int, b: int) -> None:
        loose, current = self._loose, self._current
        for first, second, joint in form.steps:
            self.turn(a, first)
            self.turn(b, second)
            port_a, port_b = self._event(joint, [a, b])
            if joint is not Joint.SWAP:
                self._settle(a).stops.append(port_a)
                self._settle(b).stops.append(port_b)
            if joint is not Joint.CZ:
                loose[a], loose[b] = loose[b], loose[a]
                current[a], current[b] = current[b], current[a]
        self.turn(a, form.last[0])
        self.turn(b, form.last[1])
        self._shift(form.phase)

    def diagonal(self, item: CircuitInstruction, wire: int) -> None:
        self._settle(wire).stops.extend(self._event(item, [wire]))

    def wall(self, item: CircuitInstruction, wires: list[int]) -> None:
        for wire, port in zip(wires, self._event(item, wires), strict=True):
            self._end(wire, port)
            self._current[wire] = self._begin(port)

    def finish(self) -> None:
        for wire, port in enumerate(self._event(None, list(range(len(self._loose))))):
            self._end(wire, port)

    def _event(self, what: Joint | CircuitInstruction | None, wires: list[int]) -> range:
        self.events.append(Event(what, wires, self.ports))
        self.ports += len(wires)
        return range(self.ports - len(wires), self.ports)

    def _begin(self, port: int) -> Strand:
        self.strands.append(Strand(port, [Stretch(0.0, 0.0)]))
        return self.strands[-1]

    def _end(self, wire: int, port: int) -> None:
        self._settle(wire)
        self._current[wire].end = port

    def _shift(self, phase: float) -> None:
        self.phase = math.remainder(self.phase + phase, math.tau)

    def _settle(self, wire: int) -> Stretch:
        """Take a wire's loose gate into its strand, and return the stretch that it ends in."""
        stretches = self._current[wire].stretches
        stretch = stretches[-1]
        if self._loose[wire] is IDENTITY:
            return stretch
        before, tilt, after, phase = euler(self._loose[wire])
        self._loose[wire] = IDENTITY
        self._shift(phase)
        if tilt == math.pi:
            stretch.stops.append(FLIP)
            stretch.sign = -stretch.sign
        if tilt in (0.0, math.pi):
            stretch.twist = math.remainder(stretch.twist + stretch.sign * after, 2 * math.tau)
            return stretch
        stretch.twist += stretch.sign * before
        stretches.append(Stretch(tilt, after))
        return stretches[-1]
