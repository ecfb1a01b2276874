"""Fixtures and settings for the whole suite."""

import os
import sys
from importlib.machinery import FileFinder, SourceFileLoader
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=3000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


class CoreSourceFinder:
    """Import the core from its sources, though compiled modules lie beside them."""

    @staticmethod
    def find_spec(name, path, target=None):
        if not name.startswith("qiskit_nam_opt.core."):
            return None
        return FileFinder(path[0], (SourceFileLoader, [".py"])).find_spec(name)


if os.environ.get("NAM_OPT_INTERPRETED") == "1":
    sys.meta_path.insert(0, CoreSourceFinder)


@pytest.fixture(scope="session")
def corpus():
    """The folder of benchmark circuits. Tests that ask for it skip when it is absent."""
    default = Path(__file__).parents[2] / "shared" / "corpus"
    folder = Path(os.environ.get("NAM_OPT_CORPUS", default))
    if not folder.is_dir():
        pytest.skip("no benchmark corpus: set NAM_OPT_CORPUS")
    return folder
