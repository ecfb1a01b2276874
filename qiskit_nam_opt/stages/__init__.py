"""The transpiler stages behind :mod:`qiskit_nam_opt.plugin`. Nothing here is public."""
