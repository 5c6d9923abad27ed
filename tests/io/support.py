"""Reading files from bytes, and looking at graphs as plain sets."""

import warnings
from itertools import pairwise
from pathlib import Path

import kahipy
from kahipy._adapters.objects import as_graph
from kahipy._api.constraints import Demands

INPUTS = Path(__file__).parent / "inputs"
EXPORTS = Path(__file__).parent / "exports"  # of other programs
# The same path of four nodes in every text format.
PATH_FILES = {
    "g.graph": "% a path\n4 3\n2\n1 3\n2 4\n3\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real general\n% a path\n4 4 3\n1 2 0.5\n3 2 0\n3 4 -1e3\n",
    "g.gr": "c a path\np sp 4 3\na 1 2 9\na 3 2 9\na 3 4 9\n",
    "pace.gr": "p tw 4 3\n1 2\nc between\n3 2\n3 4\n",
    "g.txt": "# a path\n1 2\n3 2\n3 4\n",
    "g.csv": "from,to,weight\n1,2,0.5\n3,2,1\n3,4,2\n",
}
PATH_EDGES = {(0, 1), (1, 2), (2, 3)}


def save(content, name="input"):
    """Write into the working directory, which conftest.py makes a fresh one."""
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def read_with_warnings(path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = kahipy.read_graph(path, **options)
    assert all(warning.category is kahipy.KahipyWarning for warning in caught)
    return graph, "\n".join(str(warning.message) for warning in caught)


def read(content, name="input", **options):
    """The graph of a file that deserves no warning."""
    graph, said = read_with_warnings(save(content, name), **options)
    assert not said
    return graph


def weighted(source, node_weight):
    return Demands(node_weight=node_weight).applied(as_graph(source), source, 2)[0]


def edges(graph):
    """The edges as (lower, higher), after asserting all that the kernels assume."""
    xadj, adjncy, weights = graph._arrays
    assert (xadj.dtype, adjncy.dtype, weights.dtype) == ("int64", "int32", "int64")
    assert all(array.flags.c_contiguous and array.flags.writeable for array in graph._arrays)
    assert len(xadj) == graph.n + 1 and xadj[0] == 0 and xadj[-1] == len(adjncy)
    assert weights.min(initial=0) >= 0 and sum(weights[weights > 1].tolist()) < 2**60
    filled = (xadj[1:] != xadj[:-1]).nonzero()[0].tolist()
    arcs = [(v, u) for v in filled for u in adjncy[xadj[v] : xadj[v + 1]].tolist()]
    assert len(arcs) == len(adjncy) and arcs == sorted({(u, v) for v, u in arcs if u != v})
    assert graph.names is None or len(set(graph.names)) == graph.n
    return {(v, u) for v, u in arcs if v < u}


def named_edges(graph):
    return {frozenset((graph.names[v], graph.names[u])) for v, u in edges(graph)}


def chain(*names):
    return {frozenset(names[i : i + 2]) for i in range(len(names) - 1)}


def elements(graph):
    starts, nodes = graph._mesh[:2]
    return [set(nodes[start:end].tolist()) for start, end in pairwise(starts)]
