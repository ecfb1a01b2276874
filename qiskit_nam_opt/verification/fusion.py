"""Multiplies steps together into few small matrices, for the simulators."""

from __future__ import annotations

import cmath
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .steps import Step

Amplitudes = NDArray[np.complex128]

_ONE = np.eye(2, dtype=complex)
_FIXED = {"h": np.array([[1, 1], [1, -1]], dtype=complex) / np.sqrt(2), "x": _ONE[::-1]}
# The rows that a CNOT exchanges, by the position of its control in a block.
_CX_ROWS = ([0, 3, 2, 1], [0, 1, 3, 2])


class Block(NamedTuple):
    """A unitary on a few wires, the first being the least significant."""

    wires: tuple[int, ...]
    matrix: Amplitudes


def fuse(steps: Iterable[Step]) -> list[Block]:
    """Blocks with the same product as the gates among the steps, leaving out the global phase."""
    blocks: list[Block] = []
    latest: dict[int, Block] = {}  # the two-wire block that each wire was in last
    waiting: dict[int, Amplitudes] = {}  # one-qubit gates on wires that have no such block
    for kind, wires, value in steps:
        if kind == "cx":
            block = latest.get(wires[0])
            if block is None or block is not latest.get(wires[1]):
                low, high = (waiting.pop(wire, _ONE) for wire in wires)
                block = Block(wires, (high[:, None, :, None] * low[:, None, :]).reshape(4, 4))
                blocks.append(block)
                latest[wires[0]] = latest[wires[1]] = block
            block.matrix[:] = block.matrix[_CX_ROWS[block.wires.index(wires[0])]]
        elif kind == "matrix":
            for wire in wires:
                latest.pop(wire, None)
                if wire in waiting:
                    blocks.append(Block((wire,), waiting.pop(wire)))
            blocks.append(Block(wires, value))
        elif kind in ("h", "x", "p"):
            gate = np.array([[1, 0], [0, cmath.exp(1j * value)]]) if kind == "p" else _FIXED[kind]
            block = latest.get(wires[0])
            if block is None:
                waiting[wires[0]] = gate @ waiting.get(wires[0], _ONE)
            else:
                shape = (2, 2, 4) if block.wires[0] == wires[0] else (2, 8)
                block.matrix[:] = (gate @ block.matrix.reshape(shape)).reshape(4, 4)
    return blocks + [Block((wire,), matrix) for wire, matrix in waiting.items()]
