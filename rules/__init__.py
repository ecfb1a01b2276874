"""The rule libraries, installed as ``qiskit_nam_opt.rules``."""
