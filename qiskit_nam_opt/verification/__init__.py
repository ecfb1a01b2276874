"""Equivalence checking. Shares no code with the optimizer, so that it can judge it."""

from .comparison import verify
from .verdict import Verdict

__all__ = ["Verdict", "verify"]
