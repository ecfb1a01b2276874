"""The paper's benchmarks: our counts against its tables and its own outputs."""

import csv
import importlib.util
import sys

import pytest

import qiskit_nam_opt as nam
from tests.oracle import assert_same_unitary, pairs

# Larger circuits are left to the benchmarks, as are proofs of all but the small ones.
MAX_CNOTS = 10_000
MAX_PROVED_CNOTS = 1_000


def read(corpus, folder, name):
    (path,) = (corpus / "nam" / folder).glob(f"{name}.quipper*")
    return nam.load(path)


@pytest.fixture(scope="module")
def published(corpus):
    """The rows of the paper's tables, each with its circuit."""
    with open(corpus.parent / "published.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if int(row["before_cx"]) <= MAX_CNOTS]
    assert len(rows) > 30
    return [(row, read(corpus, row["folder"], f"{row['circuit']}_before")) for row in rows]


def test_inputs_count_as_in_the_tables(published):
    for row, circuit in published:
        counts = nam.count_gates(circuit)
        assert counts.t == int(row["before_t"]), row["circuit"]
        if row["circuit"] != "gf2_32_mult":  # its file has more CNOTs than its row
            assert counts.cx == int(row["before_cx"]), row["circuit"]


@pytest.mark.parametrize("level", ["light", "heavy"])
def test_every_row_is_reached(published, level):
    missed = []
    for row, circuit in published:
        result = nam.optimize(circuit, level)
        counts = nam.count_gates(result)
        for column in "total", "cx", "t":
            ours, theirs = getattr(counts, column), row[f"{level}_{column}"]
            if theirs and ours > int(theirs):
                missed.append(f"{row['circuit']} {column}: {ours} > {theirs}")
        assert pairs(result) <= pairs(circuit), row["circuit"]
        if counts.cx <= MAX_PROVED_CNOTS:
            verdict = nam.verify(circuit, result, exact_phase=True)
            assert verdict, f"{row['circuit']}: {verdict}"
    assert not missed, "\n".join(missed)


@pytest.mark.parametrize("name", ["qcla_mod_7", "qcla_adder_10", "gf2_10_mult"])
def test_wide_search_outputs_are_proved(corpus, name):
    circuit = read(corpus, "arithmetic", f"{name}_before")
    result = nam.optimize(circuit, "search", effort=0.01)
    verdict = nam.verify(circuit, result, exact_phase=True)
    assert (verdict.equivalent, verdict.strength) == (True, "proof")


@pytest.mark.parametrize("name", ["QFT8", "QFT16", "QFT32", "QFT64", "QFTAdd8", "QFTAdd16"])
def test_fourier_circuits_reach_the_published_outputs(corpus, name):
    circuit = read(corpus, "qft", f"{name}_before")
    result = nam.optimize(circuit, "light")
    ours, theirs = nam.count_gates(result), nam.count_gates(read(corpus, "qft", f"{name}_after"))
    assert ours.total <= theirs.total
    assert ours.cx <= theirs.cx
    assert ours.t + ours.rotations <= theirs.t + theirs.rotations
    assert nam.verify(circuit, result, exact_phase=True)


@pytest.mark.parametrize("level", ["light", "heavy"])
@pytest.mark.parametrize("name", ["pf1_10", "pf1_50", "pf1_100", "pf2_10", "pf4_10"])
def test_product_formulas_reach_the_published_outputs(corpus, name, level):
    circuit = read(corpus, "pf", f"{name}_before")
    result = nam.optimize(circuit, level)
    ours, theirs = nam.count_gates(result), nam.count_gates(read(corpus, "pf", f"{name}_after"))
    assert ours.cx <= theirs.cx
    assert ours.rotations <= theirs.rotations
    verdict = nam.verify(circuit, result)
    assert verdict, str(verdict)


@pytest.mark.parametrize(("name", "qubits"), [("pf2_50", 50), ("pf2_100", 100), ("pf6_10", 10)])
def test_higher_order_formulas_shrink_as_in_the_paper(corpus, name, qubits):
    """It saves a third of the CNOTs and two rotations in seven, except at the two ends."""
    circuit = read(corpus, "pf", f"{name}_before")
    before, after = nam.count_gates(circuit), nam.count_gates(nam.optimize(circuit, "light"))
    assert after.cx <= before.cx * 2 // 3 + 2 * qubits
    assert after.rotations <= before.rotations * 5 // 7 + qubits


@pytest.mark.parametrize("level", ["light", "heavy"])
def test_inputs_that_other_optimizers_got_wrong(corpus, level, monkeypatch):
    spec = importlib.util.spec_from_file_location("corpus_cases", corpus.parent / "cases.py")
    module = importlib.util.module_from_spec(spec)
    monkeypatch.setitem(sys.modules, spec.name, module)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    spec.loader.exec_module(module)
    assert module.cases()
    for case in module.cases():
        result = nam.optimize(case.circuit, level)
        assert case.holds(result), f"{case.name}: {case.why}"
        if case.unitary and case.circuit.size() < 1000:
            assert_same_unitary(case.circuit, result)
        else:
            assert nam.verify(case.circuit, result, exact_phase=True), case.name
