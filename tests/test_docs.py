"""The code in the manual and in docstrings runs, and the manual's links and names are right."""

import doctest
import importlib
import re
import shutil
from pathlib import Path

import pytest
from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePlugin

import qiskit_nam_opt
from qiskit_nam_opt import plugin

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
PYTHON = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def modules_with_examples():
    for folder in qiskit_nam_opt.__path__:
        for path in sorted(Path(folder).rglob("*.py")):
            if ">>> " in text_of(path):
                parts = path.relative_to(Path(folder).parent).with_suffix("").parts
                yield ".".join(parts).removesuffix(".__init__")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture
def user_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("user_folder")
@pytest.mark.parametrize("page", [p for p in PAGES if PYTHON.search(text_of(p))], ids=name_of)
def test_the_code_of_a_page_runs(page):
    text, namespace = text_of(page), {"__name__": "__main__"}
    for block in PYTHON.finditer(text):
        padding = "\n" * text.count("\n", 0, block.start(1))  # a traceback shows the page's lines
        exec(compile(padding + block[1], page, "exec"), namespace)


@pytest.mark.usefixtures("user_folder")
@pytest.mark.parametrize("name", list(modules_with_examples()))
def test_the_docstring_examples_of_a_module_hold(name):
    failed, attempted = doctest.testmod(importlib.import_module(name), verbose=False)
    assert attempted > 0, "the examples were not found: mypyc drops the core's docstrings"
    assert failed == 0


def test_the_api_page_names_all_that_is_public():
    plugins = [
        name
        for name, item in vars(plugin).items()
        if item in PassManagerStagePlugin.__subclasses__()
    ]
    assert plugins
    named = set(re.findall(r"`(\w+)", text_of(ROOT / "docs" / "api.md")))
    assert {*qiskit_nam_opt.__all__, *plugins} - named == set()


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_relative_links_resolve(page):
    broken = []
    prose = re.sub(r"`[^`]*`", "", FENCED.sub("", text_of(page)))
    for link in re.findall(r"\]\(([^):\s]+)\)", prose):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []
