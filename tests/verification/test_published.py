"""The paper's own outputs, as they are and with a gate removed."""

import random

from qiskit_nam_opt.formats import load
from qiskit_nam_opt.verification import verify


def pair(folder, name, stage):
    return load(folder / f"{name}_before.quipper"), load(folder / f"{name}_{stage}.quipper")


def test_light_outputs_are_proved_and_fail_without_one_t_gate(corpus):
    folder, rng = corpus / "nam" / "arithmetic", random.Random(0)
    names = sorted(path.name.split("_after")[0] for path in folder.glob("*_after_light.quipper"))
    assert len(names) >= 26
    for name in names:
        before, after = pair(folder, name, "after_light")
        verdict = verify(before, after)
        assert (verdict.equivalent, verdict.strength) == (True, "proof"), name
        del after.data[rng.choice([i for i, gate in enumerate(after.data) if gate.name == "t"])]
        assert verify(before, after).equivalent is False, name


def test_the_published_heavy_qcla_mod_7_is_wrong(corpus):
    before, after = pair(corpus / "nam" / "arithmetic", "qcla_mod_7", "after_heavy")
    assert verify(before, after).equivalent is False
