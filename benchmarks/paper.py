"""Light and Heavy beside the paper's tables."""

from functools import partial
from pathlib import Path

import qiskit_nam_opt as nam
from benchmarks.common import cell, counts, read, table, timed
from benchmarks.published import PAPER, PRODUCT_FORMULAS

_FOURIER = ("QFT8", "QFT16", "QFT32", "QFT64", "QFTAdd8", "QFTAdd16")


def run(corpus: Path) -> str:
    return "\n\n".join([_arithmetic(corpus), _fourier(corpus), _formulas(corpus)])


def _arithmetic(corpus: Path) -> str:
    rows, misses = [], 0
    for name, published in PAPER.items():
        circuit, row = read(corpus, name), [name]
        for level, theirs in zip(["light", "heavy"], published, strict=True):
            ours = counts(nam.optimize(circuit, level))
            misses += any(b is not None and a > b for a, b in zip(ours, theirs, strict=True))
            row += [cell(ours), cell(theirs)]
        rows.append(row)
    header = ["circuit", "Light", "paper's Light", "Heavy", "paper's Heavy"]
    return f"{table(header, rows)}\n\nResults with a count above the paper's: {misses}."


def _fourier(corpus: Path) -> str:
    rows = []
    for name in _FOURIER:
        circuit = read(corpus, name)
        versions = [circuit, nam.optimize(circuit, "light"), read(corpus, name, "after")]
        found = map(nam.count_gates, versions)
        rows.append([name, *(cell([c.total, c.cx, c.t + c.rotations]) for c in found)])
    return table(["circuit: total / CNOT / Rz", "before", "Light", "paper's output"], rows)


def _formulas(corpus: Path) -> str:
    rows = []
    for name, theirs in PRODUCT_FORMULAS.items():
        result, seconds = timed(partial(nam.optimize, read(corpus, name), "light"))
        ours = nam.count_gates(result)
        rows.append([name, cell([ours.cx, ours.rotations]), cell(theirs), f"{seconds:.2f}"])
    return table(["formula: CNOT / Rz", "Light", "paper's Light", "seconds"], rows)
