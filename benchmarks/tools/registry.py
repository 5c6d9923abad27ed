"""Every tool by name."""

from collections.abc import Callable
from functools import partial
from importlib import metadata

from benchmarks import cases
from benchmarks.provenance import source_digest
from benchmarks.tools import libraries, metis, orderings, ours, scotch
from benchmarks.tools.base import Job, Tool


def _package_version(name: str) -> str | None:
    try:
        return f"{name} {metadata.version(name)}"
    except metadata.PackageNotFoundError:
        return None


def _metis_version() -> str | None:
    return "METIS 5" if metis.load_library() else None


def _ordering(
    order: Callable[[Job], orderings.Positions], version: Callable[[], str | None], install: str
) -> Tool:
    return Tool(partial(orderings.counted, order), partial(orderings.with_counter, version), install)


_METIS_PROGRAMS = "sudo apt-get install metis"
_kahipy = partial(Tool, version=source_digest, install="make build")

OURS = {
    **dict.fromkeys((*cases.SEQUENTIAL, cases.STARTUP), _kahipy(ours.node_separator)),
    **dict.fromkeys(cases.ALGORITHMS, _kahipy(ours.distributed_separator)),
    cases.OUR_PARTITIONER: _kahipy(partial(libraries.call, cases.OUR_PARTITIONER)),
    cases.ABLATION: _kahipy(libraries.ablation),
    **dict.fromkeys(
        cases.ORDERING_PRESETS, _ordering(orderings.node_ordering, source_digest, _METIS_PROGRAMS)
    ),
    cases.IMPORTS: _kahipy(ours.imports),
}
TOOLS = {
    **OURS,
    "metis": Tool(partial(libraries.call, "metis"), _metis_version, "sudo apt-get install libmetis5"),
    "scotch": Tool(scotch.solve, scotch.version, "sudo apt-get install scotch"),
    **dict.fromkeys(
        cases.KAHIP,
        Tool(
            libraries.kahip_separator,
            partial(_package_version, "chszlablib"),
            "{python} -m pip install chszlablib",
        ),
    ),
    cases.NDMETIS: _ordering(orderings.ndmetis, orderings.ndmetis_version, _METIS_PROGRAMS),
    cases.GORD: _ordering(orderings.gord, orderings.gord_version, f"{_METIS_PROGRAMS} scotch"),
    cases.KAHIP_ORDERING: _ordering(
        orderings.kahip,
        partial(_package_version, "chszlablib"),
        f"{_METIS_PROGRAMS} && {{python}} -m pip install chszlablib",
    ),
    cases.KAFFPA: Tool(
        partial(libraries.call, cases.KAFFPA),
        partial(_package_version, "kahip"),
        "{python} -m pip install kahip",
    ),
}
