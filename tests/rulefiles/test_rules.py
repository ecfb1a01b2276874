import contextlib
import math
import pickle
import re
from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter

import qiskit_nam_opt as nam
from qiskit_nam_opt.rulefiles import library, load_library
from tests.oracle import assert_keeps_promises, assert_same_unitary, cnots, parse
from tests.strategies import paper_circuits

SHIPPED = load_library(None).statements
LITERAL = """format 1
two-h: h a; s a; h a => sdg a; h a; sdg a @ pi/4
x a; rz(u) a; x a => rz(-u) a
rz(u) a; cx a b; rz(v - pi/4) a => cx a b; rz(u + v - pi/4) a
cx a b; x a; cx a b => x a; x b
cx b a <=> h a; h b; cx a b; h a; h b
h a; h a =>
"""


@pytest.fixture
def rule_file(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "my.rules"
        path.write_bytes(text.encode(encoding))
        return path

    return write


def side(gates, qubits):
    circuit = QuantumCircuit(len(qubits))
    for gate in gates:
        angle = sum(factor * math.sqrt(ord(name[0])) for name, factor in gate.angle.terms)
        getattr(circuit, gate.name)(*[angle][: gate.name == "rz"], *map(qubits.index, gate.qubits))
    return circuit


@pytest.mark.parametrize("rule", SHIPPED, ids=lambda rule: rule.line.text.split(":")[0])
def test_a_shipped_rule_holds_and_is_applied(rule):
    qubits = sorted({qubit for gate in rule.left for qubit in gate.qubits})
    left, right = side(rule.left, qubits), side(rule.right, qubits)
    assert_same_unitary(left, right)
    fence = QuantumCircuit(len(qubits))  # uses every pair that the rule needs
    for item in right.get_instructions("cx"):
        fence.barrier()
        fence.append(item)
    result = nam.FloatingRz()(left.compose(fence))
    assert_same_unitary(left.compose(fence), result)
    assert result.count_ops()["cx"] <= 2 * cnots(right)


def test_the_files_drive_the_pass(monkeypatch):
    circuit = parse("cx 0 1; cx 1 2; cx 0 2")
    assert cnots(nam.optimize(circuit)) == 2
    monkeypatch.setattr(library, "_shipped", tuple)
    assert cnots(nam.optimize(circuit)) == 3


def test_a_preserving_rule_stays_only_where_a_cancellation_follows():
    trip = "cx 0 2; rz(0.1) 2; cx 1 2; rz(0.2) 2; cx 0 2; rz(0.3) 2; cx 1 2;"
    assert nam.FloatingRz()(parse(trip)) == parse(trip)
    assert cnots(nam.FloatingRz()(parse(trip + "cx 0 2"))) == 3


def test_a_users_cnot_rule_is_used(rule_file):
    circuit = parse("cx 0 1; cx 0 2; cx 1 3; cx 2 3; cx 0 1; cx 0 2")
    path = rule_file("format 1\ncx a b; cx a c; cx b d; cx c d; cx a b; cx a c => cx b d; cx c d")
    result = nam.optimize(circuit, rules=[path])
    assert_same_unitary(circuit, result)
    assert cnots(result) == 2 < cnots(nam.optimize(circuit))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("h 1; s 1; h 1", "sdg 1; h 1; sdg 1"),
        (f"h 0; rz({2.5 * math.pi}) 0; h 0", "sdg 0; h 0; sdg 0"),
        ("x 0; rz(0.3) 0; x 0", "rz(-0.3) 0"),
        ("t 0; cx 0 1; s 0", f"cx 0 1; rz({0.75 * math.pi}) 0"),
        ("cx 1 0; x 1; cx 1 0", "x 1; x 0"),
        ("h 0; h 1; cx 0 1; h 0; h 1", "cx 1 0"),
        ("h 0; h 0; x 0", "x 0"),
        ("h 0; t 0; h 0", "h 0; t 0; h 0"),
        ("h 0; barrier 0; h 0", "h 0; barrier 0; h 0"),
    ],
)
def test_rules_with_other_gates_match_as_written(rule_file, before, after):
    result = nam.FloatingRz(rule_file(LITERAL))(parse(before))
    assert_same_unitary(parse(before), result)
    assert result.count_ops() == parse(after).count_ops()


def test_a_variable_takes_a_symbol(rule_file):
    circuit = parse("x 0")
    circuit.rz(Parameter("a"), 0)
    circuit.x(0)
    result = nam.FloatingRz([rule_file(LITERAL)])(circuit)
    assert result.size() == 1
    assert_same_unitary(circuit, result)


@given(paper_circuits())
def test_users_rules_keep_every_promise(rule_file, circuit):
    result = nam.FloatingRz([rule_file(LITERAL)])(circuit)
    assert_same_unitary(circuit, result)
    assert_keeps_promises(circuit, result)


def test_a_pass_keeps_its_rules_when_the_file_is_gone(rule_file):
    path = rule_file(LITERAL)
    saved = pickle.dumps(nam.FloatingRz([path]))
    path.unlink()
    assert pickle.loads(saved)(parse("h 0; h 0")).size() == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_people_save_it(rule_file, encoding):
    text = "# café\r\n\r\nFORMAT\t1\r\nH a;\r\n\tS a; H a  # é\r\n => Sdg a; h a; SDG a @ PI/4\r\n"
    assert nam.FloatingRz([rule_file(text, encoding)])(parse("h 0; s 0; h 0")).count_ops()["h"] == 1


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("cx a b; cx b a => cx a b", "not the same unitary"),
        ("x a; rz(u) a; x a => rz(u) a", "not the same unitary"),
        ("h a; s a; h a => sdg a; h a; sdg a", "@ 1pi/4"),
        ("cx a b; x a; cx a b => x a; x c", "qubit 'c'"),
        ("h a; h a => rz(u) a", "angle 'u'"),
        ("h a; h a; h b; h b =>", "connect"),
        ("cx a b => cx a b; cx a b; cx a b", "gains nothing"),
        ("y a => x a", "unknown gate 'y'"),
        ("cx a a => x a", "two different qubits"),
        ("rz a; h a => x a", "takes an angle"),
        ("rz(pi/3) a; h a => x a", "multiple of pi/4"),
        ("rz(0.5) a; h a => x a", "cannot read the angle"),
        ("x a; rz(2u) a; x a => rz(-2u) a", "one variable"),
        ("h a; h a", "expected"),
        ("h a; h a => @ u", "phase"),
        ("".join(f"cx q{n} q{n + 1};" for n in range(30)) + "=>", "8 qubits"),
    ],
)
def test_a_bad_rule_is_refused_with_file_and_line(rule_file, rule, cause):
    path = rule_file(f"format 1\n\n# comment\nh a; h a =>\n{rule}\n")
    with pytest.raises(nam.RuleError, match=re.escape(f"{path}:5: ") + ".*" + re.escape(cause)):
        nam.optimize(parse("x 0"), rules=[path])


@pytest.mark.parametrize("text", ["", "h a; h a =>", "format 2\nh a; h a =>"])
def test_the_format_version_is_required(rule_file, text):
    with pytest.raises(nam.RuleError, match=r"my\.rules:1: .*format 1"):
        nam.FloatingRz([rule_file(text)])


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(nam.RuleError, match=r"absent\.rules"):
        nam.FloatingRz([tmp_path / "absent.rules"])


@given(st.data())
def test_a_damaged_file_is_refused_or_harmless(rule_file, data):
    shipped = (files("qiskit_nam_opt.rules") / "preserving.rules").read_text()
    text = data.draw(st.sampled_from([LITERAL, shipped]))
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text("abhpx019 ;()-+/=<>@#:\n", max_size=3))
    path = rule_file(text[:start] + patch + text[start + data.draw(st.integers(0, 6)) :])
    circuit = parse("h 0; s 0; h 0; cx 0 1; x 0; cx 0 1; t 1; cx 2 1; t 1; cx 2 1; x 1; t 1; x 1")
    with contextlib.suppress(nam.RuleError):
        assert_same_unitary(circuit, nam.FloatingRz([path])(circuit))
