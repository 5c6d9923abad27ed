"""Runs the examples of README.md, and of each page in docs/ that contains OPT_IN.

The blocks of a page run in order, in a folder of their own that holds bin/ and instances/.

- `python` blocks are executed, and `pycon` blocks are doctests; they share their variables.
- In `console` blocks, each `$ ` command must succeed and print the lines under it, if there are any.
- Other blocks, such as `sh`, are not run: they are for installation and long jobs.

In output, `...` stands for anything, and times may differ. Other numbers must agree, except after a command
with a time limit. With KAHIPY_REWRITE_DOCS=1 (`make docs`), output that differs is written to the page.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from traceback import format_exception_only

import pytest

from tests.programs import ROOT, TIMEOUT
from tests.transcripts import agrees, updated

OPT_IN = "<!-- The tests run the examples on this page. -->"
ALL_PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TESTED_PAGES = [page for page in ALL_PAGES if page.name == "README.md" or OPT_IN in page.read_text()]
BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LINK = re.compile(r"\]\((?!\w+:)([^)#]+)[^)]*\)")
REWRITE = os.environ.get("KAHIPY_REWRITE_DOCS") == "1"


def checked(source, shown, real):
    """The output to show under a command."""
    timed = "time_limit" in source
    if REWRITE and (timed or not agrees(shown, real)):
        return updated(shown, real)
    assert agrees(shown, real, timed), f"{source}\nThe page shows:\n{shown}\nThe output is:\n{real}"
    return shown


def run_command(example):
    command, shown = example.groups()
    path = os.pathsep.join([str(ROOT / "bin"), str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        env=os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=TIMEOUT,
    )
    assert (done.returncode != 0) == ("error: " in shown), f"$ {command}\n{done.stdout}"
    return f"$ {command}\n{checked(command, shown, done.stdout) if shown.strip() else shown}"


def run_console(block):
    block, commands = COMMAND.subn(run_command, block)
    assert commands, f"a console block without a '$ ' command:\n{block}"
    return block


def run_pycon(block, variables):
    """Run a doctest, and return it with the output to show."""
    examples = doctest.DocTestParser().get_examples(block)
    assert examples, f"a pycon block without a '>>> ' line:\n{block}"
    lines, replacements = block.splitlines(keepends=True), []
    for example in examples:
        with redirect_stdout(StringIO()) as output:
            try:
                exec(compile(example.source, "example", "single"), variables)
            except Exception as error:
                if example.exc_msg is None:
                    raise
                print(
                    "Traceback (most recent call last):\n...", *format_exception_only(error), sep="\n", end=""
                )
        shown = example.want.replace("<BLANKLINE>", "")
        if (text := checked(example.source, shown, output.getvalue())) != shown:
            start = example.lineno + example.source.count("\n")
            replacements.append((slice(start, start + shown.count("\n")), text))
    for place, text in reversed(replacements):
        lines[place] = [re.sub(r"(?m)^\n", "<BLANKLINE>\n", text)]
    return "".join(lines)


@pytest.mark.parametrize("page", TESTED_PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    text = page.read_text()
    if not BLOCK.search(text):
        pytest.skip("the page has no python, pycon or console block")
    monkeypatch.chdir(tmp_path)
    Path("bin").symlink_to(ROOT / "bin")
    shutil.copytree(ROOT / "instances", "instances", ignore=shutil.ignore_patterns("graphs", "__pycache__"))
    variables = {}

    def run_block(found):
        language, block = found.groups()
        if language == "console":
            block = run_console(block)
        elif language == "pycon":
            block = run_pycon(block, variables)
        else:
            exec(compile(block, page.name, "exec"), variables)
        return f"```{language}\n{block}```"

    if (rewritten := BLOCK.sub(run_block, text)) != text:
        page.write_text(rewritten)


SHOWN = "io time: 0.5\n  0.13 s  best weight 9\n...\nseparator size 135\n"


@pytest.mark.parametrize(
    ("real", "same"),
    [
        ("io time: 1e-05\n 12.00 s  best weight 9\nbalance 1.1\nseparator size 135\n", True),
        ("io time: 0.5\n  0.13 s  best weight 9\nseparator size 135\n", True),
        ("io time: 0.5\n  0.13 s  best weight 9\nseparator size 1350\n", False),
        ("io time: 0.5\n  0.13 s  best weight 8\nseparator size 135\n", False),
        ("io time: 0.5\n  0.13 s  best weight 9\nseparator weight 135\n", False),
    ],
)
def test_only_times_may_differ(real, same):
    assert agrees(SHOWN, real) == same
    assert agrees(updated(SHOWN, real), real)


def test_rewriting_keeps_the_cuts():
    real = "io time: 0.7\n  0.13 s  best weight 9\nbalance 1.1\nseparator size 99\n"
    assert updated(SHOWN, real) == "io time: 0.7\n  0.13 s  best weight 9\n...\nseparator size 99\n"


def test_the_docstring_example():
    import kahipy

    run_pycon(kahipy.node_separator.__doc__, {})


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert [link for link in LINK.findall(page.read_text()) if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    for name, anchor in re.findall(r"\]\(([\w./]*)#([^)]+)\)", page.read_text()):
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / (name or page.name)).read_text())
        assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
