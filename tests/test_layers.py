"""import-linter reads only Python. This holds the Cython sources to the same layers, from pyproject.toml."""

import re

import pytest

from tests.programs import ROOT

tomllib = pytest.importorskip("tomllib")

IMPORT = re.compile(
    r"^\s*(?:from|c?import)\s+(kahipy\b[\w.]*|\.[\w.]*)(?:\s+c?import\s+(\w+))?", re.MULTILINE
)


def depth_of_each_package():
    contract, *_ = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    return {name: depth for depth, line in enumerate(contract["layers"]) for name in re.findall(r"\w+", line)}


def forbidden_imports(package, source):
    """The modules that `source` may not import. A relative import hides its layer, so it is one of them."""
    depth = depth_of_each_package()
    for module, name in IMPORT.findall(source):
        target = f"{module}.{name}".split(".")[1]
        if module.startswith(".") or (target != package and depth.get(target, -1) <= depth[package]):
            yield module


def test_cython_imports_point_down():
    package = ROOT / "kahipy"
    sources = [path.relative_to(package) for path in package.glob("*/**/*.p[xy][dx]")]
    assert sources
    found = {path: list(forbidden_imports(path.parts[0], (package / path).read_text())) for path in sources}
    assert {str(path): modules for path, modules in found.items() if modules} == {}


@pytest.mark.parametrize(
    ("line", "allowed"),
    [
        ("from kahipy._core.csr cimport Csr", True),
        ("from kahipy._refinement.refiner cimport Refiner", True),
        ("from kahipy._initial.initial cimport Initial", False),
        ("    cimport kahipy._multilevel.cycle", False),
        ("from kahipy import _search", False),
        ("from .._core.csr cimport Csr", False),
    ],
)
def test_what_a_refiner_may_import(line, allowed):
    assert (not list(forbidden_imports("_refinement", line))) == allowed
