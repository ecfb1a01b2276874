"""The matrix check that every rule must pass."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from qiskit_nam_opt.rulefiles.syntax import Gate, Statement

_TRIALS = 2  # a wrong rule holds on a set of angles of measure zero


def check(rule: Statement) -> None:
    """Compare the two sides as matrices, global phase included, at random angles."""
    gates = rule.left + rule.right
    qubits = sorted({qubit for gate in gates for qubit in gate.qubits})
    variables = sorted({name for gate in gates for name, _ in gate.angle.terms})
    random = np.random.default_rng(0)
    for _ in range(_TRIALS):
        values = {name: random.uniform(-6, 6) for name in variables}
        left, right = _matrix(rule.left, qubits, values), _matrix(rule.right, qubits, values)
        if np.allclose(left, np.exp(1j * np.pi * rule.phase / 8) * right, rtol=0, atol=1e-9):
            continue
        steps = round(np.angle(np.vdot(right, left)) * 8 / np.pi)
        if np.allclose(left, np.exp(1j * np.pi * steps / 8) * right, rtol=0, atol=1e-9):
            turn = Fraction(steps, 8)
            raise rule.line.error(
                "the two sides differ by a global phase. "
                f"End the rule with '@ {turn.numerator}pi/{turn.denominator}'."
            )
        raise rule.line.error("the two sides are not the same unitary.")


def _matrix(
    gates: Sequence[Gate], qubits: list[str], values: dict[str, float]
) -> NDArray[np.complex128]:
    rows = np.arange(2 ** len(qubits))
    matrix = np.eye(len(rows), dtype=np.complex128)
    for gate in gates:
        first, last = qubits.index(gate.qubits[0]), qubits.index(gate.qubits[-1])
        bits = (rows >> first) & 1
        signs = (1 - 2 * bits)[:, None]
        if gate.name == "cx":
            matrix = matrix[rows ^ bits << last]
        elif gate.name == "x":
            matrix = matrix[rows ^ 1 << first]
        elif gate.name == "h":
            matrix = (signs * matrix + matrix[rows ^ 1 << first]) / np.sqrt(2)
        else:
            angle = gate.angle.steps * np.pi / 4
            angle += sum(values[name] * factor for name, factor in gate.angle.terms)
            matrix = matrix * np.exp(1j * (gate.phase * np.pi / 8 - signs * angle / 2))
    return matrix
