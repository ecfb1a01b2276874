"""Compile the core with mypyc. Without a C compiler the package installs as plain Python."""

import os
from pathlib import Path

from mypyc.build import mypycify
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext


class BuildAllOrNothing(build_ext):
    """The modules are shims over one shared library, so none may be installed without the rest."""

    def build_extensions(self) -> None:
        super().build_extensions()
        built = [Path(self.get_ext_fullpath(extension.name)) for extension in self.extensions]
        if not all(path.exists() for path in built):
            for path in built:
                path.unlink(missing_ok=True)


def compiled_core() -> list[Extension]:
    if os.environ.get("NAM_OPT_INTERPRETED") == "1":
        return []
    sources = sorted(p.as_posix() for p in Path("qiskit_nam_opt/core").glob("[!_]*.py"))
    # The package's other modules import Qiskit, which is not there to be checked at build time.
    options = ["--config-file=", "--follow-imports=silent", "--ignore-missing-imports"]
    extensions: list[Extension] = mypycify(
        options + sources, group_name="qiskit_nam_opt.core.compiled", debug_level="0"
    )
    for extension in extensions:
        extension.optional = True
        if os.name != "nt":
            # Fused multiply-adds would round differently from the interpreter.
            flags = [flag for flag in extension.extra_compile_args if flag != "-Werror"]
            extension.extra_compile_args = [*flags, "-ffp-contract=off"]
    return extensions


setup(
    packages=[*find_packages(include=["qiskit_nam_opt*"]), "qiskit_nam_opt.rules"],
    package_dir={"qiskit_nam_opt": "qiskit_nam_opt", "qiskit_nam_opt.rules": "rules"},
    ext_modules=compiled_core(),
    cmdclass={"build_ext": BuildAllOrNothing},
)
