"""One-qubit unitaries as tuples of four numbers, which multiply faster than arrays."""

import cmath
import math
from typing import Final

Matrix = tuple[complex, complex, complex, complex]
"""The entries, row by row."""

NOISE: Final = 1e-10
"""Angles closer than this count as equal: numerical decomposition is not exact."""

_ROOT: Final = math.sqrt(0.5)
IDENTITY: Final[Matrix] = (1, 0, 0, 1)
H: Final[Matrix] = (_ROOT, _ROOT, _ROOT, -_ROOT)
S: Final[Matrix] = (1, 0, 0, 1j)
SDG: Final[Matrix] = (1, 0, 0, -1j)


def then(first: Matrix, second: Matrix) -> Matrix:
    """The product of two gates in time order."""
    a, b, c, d = second
    e, f, g, h = first
    return (a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h)


def rz(angle: float) -> Matrix:
    half = cmath.rect(1.0, angle / 2)
    return (half.conjugate(), 0, 0, half)


def rx(angle: float) -> Matrix:
    cos, sin = math.cos(angle / 2), -1j * math.sin(angle / 2)
    return (cos, sin, sin, cos)


def euler(matrix: Matrix) -> tuple[float, float, float, float]:
    """``(before, tilt, after, phase)`` such that ``rz(before); rx(tilt); rz(after)`` is the gate.

    ``tilt`` is in [0, pi], and exactly 0, pi/2 or pi when it is within the noise of one of them.
    """
    a, b, c, d = matrix
    phase = cmath.phase(a * d - b * c) / 2
    tilt = 2 * math.atan2(abs(c), abs(d))
    half_sum = cmath.phase(d) - phase
    half_difference = cmath.phase(c) - phase + math.pi / 2
    if tilt < NOISE:
        return 0.0, 0.0, 2 * half_sum, phase
    if tilt > math.pi - NOISE:
        return 0.0, math.pi, 2 * half_difference, phase
    if abs(tilt - math.pi / 2) < NOISE:
        tilt = math.pi / 2
    return half_sum - half_difference, tilt, half_sum + half_difference, phase


def quarter_turns(angle: float) -> int | None:
    """The angle in units of pi/2, modulo 4, or None if that is no whole number."""
    turns = round(angle / (math.pi / 2))
    return turns % 4 if abs(angle - turns * (math.pi / 2)) < NOISE else None
