"""WITH_KAHIPY names an installed program to test, in place of the checkout's."""

import os
import subprocess
import sys

import pytest

from tests.programs import command

collect_ignore_glob = [] if sys.platform == "linux" else ["test_*.py"]


@pytest.fixture(scope="session")
def wrapper():
    return [os.environ["WITH_KAHIPY"]] if "WITH_KAHIPY" in os.environ else command("with_kahipy")


@pytest.fixture(scope="session")
def library_path(wrapper):
    return subprocess.check_output([*wrapper, "--library"], text=True).rstrip("\n")


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    for name in ("FACTORIZATIONS", "PRECONFIGURATION", "THREADS", "VERBOSE"):
        monkeypatch.delenv(f"KAHIPY_{name}", raising=False)
