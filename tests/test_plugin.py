"""The plugins as Qiskit finds them."""

import subprocess
import sys

import pytest
from qiskit.transpiler import PassManagerConfig, TranspilerError
from qiskit.transpiler.preset_passmanagers.plugin import list_stage_plugins

from qiskit_nam_opt.plugin import NamHeavyPlugin, NamInitPlugin, NamLightPlugin, NamPlugin


def test_the_plugins_are_registered():
    assert {"nam", "nam-light", "nam-heavy"} <= set(list_stage_plugins("optimization"))
    assert "nam" in list_stage_plugins("init")


def test_a_transpile_that_does_not_use_them_imports_only_the_plugin_module():
    script = (
        "import sys, qiskit\n"
        "qiskit.transpile(qiskit.QuantumCircuit(1))\n"
        "print(*sorted(m for m in sys.modules if m.startswith(('qiskit_nam_opt', 'librt'))))"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.split() == ["qiskit_nam_opt", "qiskit_nam_opt.plugin"]


@pytest.mark.parametrize("plugin", [NamPlugin, NamLightPlugin, NamHeavyPlugin, NamInitPlugin])
def test_an_unknown_level_is_refused(plugin):
    with pytest.raises(TranspilerError, match="optimization_level is 4"):
        plugin().pass_manager(PassManagerConfig(), 4)
