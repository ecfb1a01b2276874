"""Write strands as a circuit over x, h, cx and rz."""

import math
import random
from itertools import pairwise
from typing import Final, TypeAlias

from qiskit.circuit import CircuitInstruction, Gate, QuantumCircuit, Qubit
from qiskit.circuit.library import CXGate, HGate, XGate

from qiskit_nam_opt.bridge import fast
from qiskit_nam_opt.stages.lifting.strands import FLIP, Strand, Strands, Stretch
from qiskit_nam_opt.stages.lifting.su2 import NOISE, quarter_turns
from qiskit_nam_opt.stages.lifting.weyl import Joint

_Gate: TypeAlias = Gate | float  # a number is the angle of an rz

_QUARTER: Final = math.pi / 2
_CX: Final = CXGate()
_H: Final = HGate()
_X: Final = XGate()


def write(
    strands: Strands, targets: list[bool], like: QuantumCircuit, seed: int, early: float
) -> QuantumCircuit:
    """The circuit, on the bits of ``like``. A share ``early`` of the gates precede their SWAPs."""
    speller = _Speller(targets, seed, early)
    for strand in strands.strands:
        speller.spell(strand)
    circuit = like.copy_empty_like()
    circuit.global_phase += strands.phase + speller.phase
    qubits = list(circuit.qubits)
    items: list[CircuitInstruction] = []

    for event in strands.events:
        what, bits = event.what, [qubits[wire] for wire in event.wires]
        for port, bit in enumerate(bits, event.port):
            for gate in speller.before.get(port, ()):
                items.append(_instruction(gate, bit))
        if isinstance(what, Joint):
            forward = bits[::-1] if targets[event.port] else bits
            for remaining in range(what, 0, -1):
                items.append(CircuitInstruction(_CX, forward if remaining % 2 else forward[::-1]))
            if what is not Joint.CZ:
                bits.reverse()
        elif what is not None:
            items.append(what)
        for port, bit in enumerate(bits, event.port):
            for gate in speller.after.get(port, ()):
                items.append(_instruction(gate, bit))
    fast.extend(circuit, items)
    return circuit


def _instruction(gate: _Gate, qubit: Qubit) -> CircuitInstruction:
    return (
        fast.rz(gate, (qubit,)) if isinstance(gate, float) else CircuitInstruction(gate, (qubit,))
    )


class _Speller:
    """Finds the one-qubit gates before and after each port.

    H gates are written only when they must be: ``turned`` says that the wire differs by an H from
    the strand, which is how a target needs it.
    """

    def __init__(self, targets: list[bool], seed: int, early: float) -> None:
        self.before: dict[int, list[_Gate]] = {}
        self.after: dict[int, list[_Gate]] = {}
        self.phase = 0.0
        self.targets = targets
        self.early = early
        self.random = random.Random(seed).random
        self.sizes: dict[int, float] = {}
        self.gates: list[_Gate] = []
        self.port = 0
        self.turned = False

    def spell(self, strand: Strand) -> None:
        self.port, self.turned = strand.start, False
        stretches = strand.stretches
        taken = 0.0
        for stretch, following in pairwise(stretches):
            twist = stretch.twist - taken
            if following.tilt == _QUARTER and not self.prefers_s(stretch, twist, following):
                # rx(pi/2) is rz(-pi/2); h; rz(-pi/2), up to a phase.
                self.stretch(stretch, twist - stretch.sign * _QUARTER)
                self.shift(-_QUARTER)
                taken = _QUARTER
            else:
                self.stretch(stretch, twist)
                self.turned = not self.turned
                self.rotate(following.tilt)
                taken = 0.0
            self.turned = not self.turned
        self.stretch(stretches[-1], stretches[-1].twist - taken)
        self.stop(strand.end)

    def prefers_s(self, stretch: Stretch, twist: float, following: Stretch) -> bool:
        """Whether a tilt of pi/2 lies between targets that need only an S gate between them."""
        stops = [stop for stop in stretch.stops if stop != FLIP]
        stops += [stop for stop in following.stops if stop != FLIP][:1]
        return quarter_turns(twist) in (0, 2) and all(self.targets[stop] for stop in stops)

    def stretch(self, stretch: Stretch, twist: float) -> None:
        """Write the stops, and the twist at the first place where it needs no H."""
        for stop in stretch.stops:
            if twist and not self.turned:
                self.rotate(twist)
                twist = 0.0
            if stop == FLIP:
                self.flip()
                twist = -twist
            else:
                self.stop(stop)
        self.rotate(twist)

    def stop(self, port: int) -> None:
        self.face(self.targets[port])
        if self.gates:
            if self.random() < self.early:
                self.after[self.port] = self.gates
            else:
                self.before[port] = self.gates
            self.gates = []
        self.port = port

    def face(self, turned: bool) -> None:
        if self.turned != turned:
            self.gates.append(_H)
            self.turned = turned

    def shift(self, phase: float) -> None:
        self.phase = math.remainder(self.phase + phase, math.tau)

    def flip(self) -> None:
        """Write ``rx(pi)``."""
        if self.turned:
            self.gates.append(math.pi)
        else:
            self.gates.append(_X)
            self.shift(-_QUARTER)

    def rotate(self, angle: float) -> None:
        """Write ``rz(angle)``."""
        turns = quarter_turns(angle)
        reduced = math.pi if turns == 2 else math.remainder(angle, math.tau)
        if round((angle - reduced) / math.tau) % 2:
            self.shift(math.pi)
        if turns == 2 and self.turned:
            self.gates.append(_X)
            self.shift(-_QUARTER)
        elif turns != 0:
            self.face(False)
            self.gates.append(self.snap(reduced))

    def snap(self, angle: float) -> float:
        """Make angles that differ only by noise equal, so that they can cancel."""
        size = abs(angle)
        exact = round(size / (math.pi / 4)) * (math.pi / 4)
        if abs(size - exact) >= NOISE:
            exact = self.sizes.setdefault(round(size / NOISE), size)
        return math.copysign(exact, angle)
