"""Every tool by name."""

from dataclasses import replace
from functools import partial
from importlib import metadata

import kahipy
from benchmarks import cases
from benchmarks.results import Run
from benchmarks.tools import ablation, kahip, kaminpar, metis, mtkahypar, ours, scotch
from benchmarks.tools.base import Job, Solve, Tool
from instances.generators import generate
from instances.metis_file import Integers

WARM_UP_NODES = 400


def _warmed(solve: Solve, quick_tool: str, quick_solve: Solve | None = None) -> Solve:
    """A fresh process pages the code in during its first call, which doubles the time on a small graph."""

    def solve_warm(job: Job) -> Integers | None:
        run = Run(cases.Case(quick_tool, "", min(job.case.k, 4), 0))
        (quick_solve or solve)(replace(job, run=run, graph=generate("mesh2d", WARM_UP_NODES).graph))
        return solve(job)

    return solve_warm


def _package(name: str, solve: Solve) -> Tool:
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
    **dict.fromkeys(cases.SEQUENTIAL, _ours(_warmed(ours.node_separator, "fast"))),
    **dict.fromkeys((*cases.ALGORITHMS, cases.LINEAGE), _ours(ours.distributed_separator)),
    **dict.fromkeys(cases.ORDERINGS, _ours(_warmed(ours.node_ordering, "order-fast"))),
    cases.ABLATION: _ours(_warmed(ablation.separate, "fast", ours.node_separator)),
    "metis": _metis(_warmed(metis.separate, "metis")),
    cases.NDMETIS: _metis(_warmed(metis.order, cases.NDMETIS)),
    "scotch": Tool(scotch.separate, scotch.version, "sudo apt-get install scotch"),
    **dict.fromkeys(cases.KAHIP, _package("chszlablib", kahip.separate)),
    "mtkahypar": _package("mtkahypar", mtkahypar.separate),
    cases.KAMINPAR: _package("kaminpar", _warmed(kaminpar.partition, cases.KAMINPAR)),
}
