"""One thin ``TransformationPass`` for each routine of the core."""

from qiskit_nam_opt.passes.base import PassSequence
from qiskit_nam_opt.passes.heavy import FloatingRz
from qiskit_nam_opt.passes.lcr import LCROptimization
from qiskit_nam_opt.passes.light import (
    HadamardReduction,
    NotPropagation,
    RotationMerging,
    SingleQubitCancellation,
    ToffoliDecomposition,
    TwoQubitCancellation,
)
from qiskit_nam_opt.passes.search import AnnealingSearch, PauliFolding

__all__ = [
    "AnnealingSearch",
    "FloatingRz",
    "HadamardReduction",
    "LCROptimization",
    "NotPropagation",
    "PassSequence",
    "PauliFolding",
    "RotationMerging",
    "SingleQubitCancellation",
    "ToffoliDecomposition",
    "TwoQubitCancellation",
]
