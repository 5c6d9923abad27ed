"""Runs the examples of README.md, and of each page in docs/ that contains OPT_IN.

The blocks of a page run in order, in a folder of their own that holds bin/ and instances/.

- `python` blocks are executed, and `pycon` blocks are doctests; they share their variables.
- In `console` blocks, each `$ ` command must succeed and print the lines under it, if there are any.
  Numbers may differ, since times do, and `...` stands for anything.
- Other blocks, such as `sh`, are not run: they are for installation and long jobs.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.programs import ROOT, TIMEOUT

OPT_IN = "<!-- The tests run the examples on this page. -->"
ALL_PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TESTED_PAGES = [page for page in ALL_PAGES if page.name == "README.md" or OPT_IN in page.read_text()]
BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LINK = re.compile(r"\]\((?!\w+:)([^)#]+)[^)]*\)")
LENIENT = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def without_numbers(text):
    return re.sub(r"\d+(\.\d+)?(e-?\d+)?", "N", text)


def run_console(block):
    path = os.pathsep.join([str(ROOT / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]])
    commands = COMMAND.findall(block)
    assert commands, f"a console block without a '$ ' command:\n{block}"
    for command, expected in commands:
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            env=os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=TIMEOUT,
        )
        report = f"$ {command}\n{done.stdout}"
        assert (done.returncode != 0) == ("error: " in expected), report
        if expected.strip():
            texts = without_numbers(expected), without_numbers(done.stdout)
            assert doctest.OutputChecker().check_output(*texts, LENIENT), report


def run_pycon(block, variables):
    test = doctest.DocTestParser().get_doctest(block, variables, "example", None, 0)
    report = []
    outcome = doctest.DocTestRunner(verbose=False, optionflags=LENIENT).run(
        test, out=report.append, clear_globs=False
    )
    assert outcome.attempted and not outcome.failed, "".join(report)
    variables.update(test.globs)


@pytest.mark.parametrize("page", TESTED_PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    blocks = BLOCK.findall(page.read_text())
    if not blocks:
        pytest.skip("the page has no python, pycon or console block")
    monkeypatch.chdir(tmp_path)
    Path("bin").symlink_to(ROOT / "bin")
    shutil.copytree(ROOT / "instances", "instances", ignore=shutil.ignore_patterns("graphs", "__pycache__"))
    variables = {}
    for language, block in blocks:
        if language == "console":
            run_console(block)
        elif language == "pycon":
            run_pycon(block, variables)
        else:
            exec(compile(block, page.name, "exec"), variables)


def test_the_docstring_example():
    import kahipy

    run_pycon(kahipy.node_separator.__doc__, {})


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert [link for link in LINK.findall(page.read_text()) if not (page.parent / link).exists()] == []
