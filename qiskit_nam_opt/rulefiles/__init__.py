"""Rule files: read, checked by matrix, and turned into the core's rules. Private."""

from qiskit_nam_opt.rulefiles.library import Library, RulePaths, load_library
from qiskit_nam_opt.rulefiles.syntax import RuleError

__all__ = ["Library", "RuleError", "RulePaths", "load_library"]
