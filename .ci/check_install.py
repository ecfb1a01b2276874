"""Check an installed copy as a new user meets it: the README's first example and its command."""

import re
import shutil
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

from qiskit_nam_opt import core

CHECKOUT = Path(__file__).resolve().parents[1]


def main() -> None:
    assert CHECKOUT not in Path(core.__file__).resolve().parents, "the checkout was imported"
    assert core.COMPILED, "the core is not compiled"
    assert files("qiskit_nam_opt").joinpath("py.typed").is_file(), "py.typed is missing"
    for rules in CHECKOUT.glob("rules/*.rules"):
        shipped = files("qiskit_nam_opt.rules").joinpath(rules.name)
        assert shipped.read_bytes() == rules.read_bytes(), f"{rules.name} differs"

    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    example = re.search(r"^```python\n(.*?)^```", readme, re.MULTILINE | re.DOTALL)
    assert example, "the README has no Python example"
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(CHECKOUT / "examples", Path(folder, "examples"))
        subprocess.run([sys.executable, "-c", example[1]], cwd=folder, check=True)
        command = ["nam-opt", "examples/adder.qc", "-o", "adder.qc", "--verify"]
        subprocess.run(command, cwd=folder, check=True)


if __name__ == "__main__":
    main()
