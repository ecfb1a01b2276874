"""Comparison of circuits whose loops are too long to write out."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from . import dense
from .fusion import Amplitudes, fuse
from .methods import compare_gates
from .steps import (
    MAX_STEPS,
    Step,
    compact,
    global_phase,
    inverse,
    relabel,
    unroll,
    unrolled_length,
)
from .verdict import Question, Verdict, different, undecided, weakest

_SHORT = 20_000  # steps that are quicker to write out than to reason about
_FEW_REPEATS = 16
_MAX_LOOPS = 16
_MAX_POWER_WIDTH = 8
_ROUNDING_PER_STEP = 4e-16
_MAX_POWER_NOISE = 1e-2
_FINEST_TOLERANCE = 1e-13


def compare_unitary(a: list[Step], b: list[Step], question: Question) -> Verdict:
    """Compare steps that may hold loops, but no walls."""
    length = unrolled_length(a) + unrolled_length(b)
    if length <= _SHORT or not _loops(a + b):
        return compare_gates(unroll(a), unroll(b), question)
    if verdict := _by_induction(a, b, question):
        return verdict
    steps, width = compact(a + inverse(b))
    if width <= _MAX_POWER_WIDTH:
        return _by_powers(steps, width, length, question)
    if length <= MAX_STEPS:
        return compare_gates(unroll(a), unroll(b), question)
    return undecided(
        f"the loops do not correspond, and {width} qubits are too many for matrix powers"
    )


def _loops(steps: Sequence[Step]) -> list[int]:
    return [index for index, step in enumerate(steps) if step.kind == "loop"]


def _written_out(steps: list[Step], repeats: dict[int, int]) -> list[Step]:
    """The steps with the loop at each given index replaced by so many copies of its body."""
    result = []
    for index, step in enumerate(steps):
        if index in repeats:
            result += relabel(step.value.body, step.wires) * repeats[index]
        else:
            result.append(step)
    return result


def _without_short_loops(steps: list[Step]) -> list[Step]:
    repeats = {index: steps[index].value.repeats for index in _loops(steps)}
    return _written_out(steps, {i: n for i, n in repeats.items() if n <= _FEW_REPEATS})


def _by_induction(a: list[Step], b: list[Step], question: Question) -> Verdict | None:
    """Prove ``P O^(pn+d) Q == L C^n R`` from the cases n = 0 and n = 1.

    Together they make C and O^p the same operator seen from the input, which gives every n.
    With several pairs of loops, each pair takes n = 1 in turn. A failure proves nothing.
    """
    if len(_loops(a)) != len(_loops(b)):
        a, b = _without_short_loops(a), _without_short_loops(b)
    if len(_loops(a)) != len(_loops(b)) or len(_loops(a)) > _MAX_LOOPS:
        return None
    pairs = list(zip(_loops(a), _loops(b), strict=True))
    base: tuple[dict[int, int], dict[int, int]] = {}, {}
    periods = []
    most = 1
    for i, j in pairs:
        counts = a[i].value.repeats, b[j].value.repeats
        n = min(counts)
        (period_a, base[0][i]), (period_b, base[1][j]) = (divmod(count, n) for count in counts)
        if max(period_a, period_b, base[0][i], base[1][j]) > _FEW_REPEATS:
            return None
        periods.append((period_a, period_b))
        most = max(most, n)
    cases = [base] + [
        ({**base[0], i: base[0][i] + period_a}, {**base[1], j: base[1][j] + period_b})
        for (i, j), (period_a, period_b) in zip(pairs, periods, strict=True)
    ]
    # An error in one repetition comes back in each of them.
    atol = min(question.atol, max(question.atol / most, _FINEST_TOLERANCE))
    verdicts = []
    for in_a, in_b in cases:
        left, right = _written_out(a, in_a), _written_out(b, in_b)
        verdicts.append(compare_unitary(left, right, replace(question, atol=atol)))
        if not verdicts[-1]:
            return None
    detail = f"the loops correspond, each repetition to within {atol:.1g}"
    return Verdict(True, "loop induction", weakest(verdicts).strength, detail)


def _by_powers(steps: list[Step], width: int, length: int, question: Question) -> Verdict:
    noise = _ROUNDING_PER_STEP * min(length, 10**18)
    if noise > _MAX_POWER_NOISE:
        return undecided("the loops do not correspond, and rounding would swamp matrix powers")
    identity = np.eye(2**width, dtype=complex)
    gap = dense.deviation(_matrix(steps, width), identity, question.exact_phase)
    if gap > question.atol + noise:
        return different("matrix powers", f"the matrices differ by {gap:.3g}")
    detail = f"the matrices agree to {gap:.1g}, where rounding explains up to {noise:.1g}"
    return Verdict(True, "matrix powers", "proof", detail)


def _matrix(steps: list[Step], width: int) -> Amplitudes:
    matrix = cmath.exp(1j * global_phase(steps)) * np.eye(2**width, dtype=complex)
    for is_loop, run in groupby(steps, key=lambda step: step.kind == "loop"):
        if is_loop:
            for _, wires, (body, repeats) in run:
                matrix = (
                    np.linalg.matrix_power(_matrix(relabel(body, wires), width), repeats) @ matrix
                )
        else:
            matrix = dense.unitary(fuse(run), width) @ matrix
    return matrix
