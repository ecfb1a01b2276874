"""Chooses among the methods for two lists of plain gates."""

from __future__ import annotations

import cmath
from collections.abc import Sequence

from . import dense, folding, sparse
from .fusion import fuse
from .steps import Step, compact, global_phase, inverse
from .verdict import Question, Verdict, different, undecided

_SMALL = 6
_MAX_UNITARY_WIDTH = 10
_MAX_STATE_WIDTH = 24
# Work is the number of blocks times the number of amplitudes.
_QUICK_WORK = 2**28
_MAX_WORK = 2**33


def compare_gates(a: Sequence[Step], b: Sequence[Step], question: Question) -> Verdict:
    """Decide whether ``a`` followed by the inverse of ``b`` is the identity."""
    steps, width = compact([*a, *inverse(b)])
    phase = global_phase(steps)
    if width <= _SMALL:
        return dense.by_unitary(fuse(steps), phase, width, question)

    folded = folding.fold(steps, width, question.atol)
    if folded.equivalent is False or (folded.equivalent and not question.exact_phase):
        return folded
    blocks = fuse(steps)
    if folded.equivalent:
        factor = sparse.phase_of_identity(blocks, width, question.atol)
        if factor is not None:
            angle = cmath.phase(factor * cmath.exp(1j * phase))
            if abs(angle) > question.atol:
                return different(folding.METHOD, f"they differ by a global phase of {angle:.3g}")
            return folded
        folded = undecided("they are equal up to a global phase, which could not be computed")

    if width <= _MAX_UNITARY_WIDTH and len(blocks) << 2 * width <= _QUICK_WORK:
        return dense.by_unitary(blocks, phase, width, question)
    work = len(blocks) << width
    if width <= _MAX_STATE_WIDTH and work <= _QUICK_WORK:
        return dense.by_random_states(blocks, phase, width, question)
    sampled = sparse.by_sparse_states(steps[: len(a)], inverse(steps[len(a) :]), width, question)
    if sampled.equivalent is not None:
        return sampled
    if width <= _MAX_STATE_WIDTH and work <= _MAX_WORK:
        return dense.by_random_states(blocks, phase, width, question)
    return undecided(
        f"{width} qubits are too many for a state vector, {sampled.detail}, and {folded.detail}"
    )
