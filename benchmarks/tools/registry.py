"""Every tool by name."""

from collections.abc import Callable
from functools import partial
from importlib import metadata

import kahipy
from benchmarks import cases
from benchmarks.tools import ablation, kahip, metis, mtkahypar, ours, scotch
from benchmarks.tools.base import Job, Tool
from instances.metis_file import Integers


def _package(name: str, solve: Callable[[Job], Integers]) -> Tool:
    def version() -> str | None:
        try:
            return f"{name} {metadata.version(name)}"
        except metadata.PackageNotFoundError:
            return None

    return Tool(solve, version, f"{{python}} -m pip install {name}")


_ours = partial(Tool, version=lambda: f"kahipy {kahipy.__version__}", install="make build")
_metis = partial(
    Tool,
    version=lambda: "METIS 5" if metis.load_library() else None,
    install="sudo apt-get install libmetis5",
)

TOOLS = {
    **dict.fromkeys(cases.SEQUENTIAL, _ours(ours.node_separator)),
    **dict.fromkeys(cases.ALGORITHMS, _ours(ours.distributed_separator)),
    **dict.fromkeys(cases.ORDERINGS, _ours(ours.node_ordering)),
    cases.ABLATION: _ours(ablation.separate),
    "metis": _metis(metis.separate),
    cases.NDMETIS: _metis(metis.order),
    "scotch": Tool(scotch.separate, scotch.version, "sudo apt-get install scotch"),
    **dict.fromkeys(cases.KAHIP, _package("chszlablib", kahip.separate)),
    "mtkahypar": _package("mtkahypar", mtkahypar.separate),
}
