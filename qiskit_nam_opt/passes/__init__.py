"""One thin ``TransformationPass`` for each routine of the core."""

from qiskit_nam_opt.passes.base import PassSequence
from qiskit_nam_opt.passes.lcr import LCROptimization
from qiskit_nam_opt.passes.light import (
    HadamardReduction,
    NotPropagation,
    RotationMerging,
    SingleQubitCancellation,
    ToffoliDecomposition,
    TwoQubitCancellation,
)

__all__ = [
    "HadamardReduction",
    "LCROptimization",
    "NotPropagation",
    "PassSequence",
    "RotationMerging",
    "SingleQubitCancellation",
    "ToffoliDecomposition",
    "TwoQubitCancellation",
]
