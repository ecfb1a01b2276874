"""Conversion between Qiskit's circuits and the core's netlists. Private."""

from qiskit_nam_opt.bridge.conversion import Bridge
from qiskit_nam_opt.bridge.loops import optimize_repetitions
from qiskit_nam_opt.bridge.program import Program

__all__ = ["Bridge", "Program", "optimize_repetitions"]
