"""Damaged files give a sound graph or an InputError. On the bounds-checked build this guards the parsers."""

import gzip
import io
import os
import random
from contextlib import suppress

import numpy as np
import pytest
import scipy.sparse

import kahipy
from kahipy._formats.nodes.coordinates import read_coordinates
from kahipy._formats.nodes.labels import read_labels
from tests.io.support import EXPORTS, INPUTS, PATH_FILES, edges, read_with_warnings, save

ROUNDS = int(os.environ.get("KAHIPY_FUZZ_ROUNDS", "500"))
SEED = os.environ.get("KAHIPY_FUZZ_SEED", "")
PIECES = [
    *(bytes([byte]) for byte in b'0123459 \n\n\t\r,;|"#%-+.e{}()*/acnp\0\x1c\xa0\xff'),
    *(b"2147483648", b"4294967297", b"9" * 19, b"9" * 5000, b"1e999", b"1e-999", b"nan", b'""', b"#N/A"),
    *(text.encode() for text in ("\u00a0", "\ufeff", "²", "\u0663", "\u2028", "sep=;\n", "from,to\n")),
]
TEXTS = [
    *(text.encode() for text in PATH_FILES.values()),
    *(path.read_bytes() for path in sorted(INPUTS.glob("[a-z]*"))),
    b"%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 1\n3 0\n",
    b"p edge 3 2\nn 1 5\ne 1 2\ne 2 3\n",
    b',a,b\n0,"x ""y""",z\n1,z,"two\nlines"\n',
    b"p ocr 1 2 2 1\n1\n2\n3\n1 2\n1 3\n",
    *(path.read_bytes() for path in sorted(EXPORTS.glob("[knt]*"))),
]
HARWELL_BOEING = b"title\n3 1 1 0 0\n%s 3 3 4 0\n(8I2) (8I2)\n 1 3 4 5\n 1 2 3 3\n"
# By the keywords to read them with.
OTHER_FORMATS = {
    "format=hb": [HARWELL_BOEING % kind for kind in (b"PSA", b"RUA", b"PSE")],
    "format=hb pattern=ata": [HARWELL_BOEING % kind for kind in (b"PSA", b"RRA")],
    "format=mtx pattern=aat": [
        b"%%MatrixMarket matrix coordinate pattern general\n3 2 3\n1 1\n2 1\n3 2\n",
        b"%%MatrixMarket matrix array real general\n3 2\n0\n1\n2\n0\n1\n0\n",
    ],
    "format=scotch": [(EXPORTS / "scotch_source.grf").read_bytes(), b"0\n2 2\n1 111\n7 3 1 9 5\n5 4 1 9 7\n"],
    "format=mesh": [(EXPORTS / "four_triangles.mesh").read_bytes(), b"2 1\n9 1 2 3\n9 2 3 4 5\n"],
    "format=lgl": [(EXPORTS / "blocks_of_neighbours.lgl").read_bytes()],
    "format=pajek": [
        (EXPORTS / "pajek.net").read_bytes(),
        b"*Vertices 3 1\n*Matrix\n1 0\n*Arcslist\n1 2 3\n",
    ],
    "format=csv columns=2,3": [path.read_bytes() for path in sorted(EXPORTS.glob("table*"))],
    "format=csv columns=a,b": [(EXPORTS / "table_unknown_names.csv").read_bytes(), b"a b\n5 1 2\n9 2 3\n"],
}


def damaged(rng, originals):
    content = bytearray(rng.choice(originals))
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        start = rng.randint(0, len(content))
        end = start + rng.choice([0, 0, 1, 1, 2, 5, 1000])
        other = rng.choice(originals)
        content[start:end] = rng.choice(
            [b"", other[rng.randrange(len(other)) :][:12], *rng.sample(PIECES, 3)]
        )
    return bytes(content)


def survivors(contents, **options):
    read = 0
    for content in contents:
        with suppress(kahipy.InputError):
            edges(read_with_warnings(save(content), **options)[0])
            read += 1
    return read


@pytest.mark.parametrize("format", [None, "metis", "mtx", "dimacs", "edgelist"])
def test_text(format, little_memory):
    rng = random.Random(f"{format}{SEED}")
    marks = {"mtx": b"%%", "dimacs": (b"c", b"p")}
    originals = [text for text in TEXTS if text.startswith(marks.get(format, b""))]
    originals += [text for texts in OTHER_FORMATS.values() for text in texts if format is None]
    assert (
        0 < survivors((damaged(rng, originals) for _ in range(ROUNDS)), format=format, repair=True) < ROUNDS
    )


@pytest.mark.parametrize("options", OTHER_FORMATS)
def test_other_formats_and_options(options, little_memory):
    rng, rounds = random.Random(f"{options}{SEED}"), ROUNDS // 4
    contents = (damaged(rng, OTHER_FORMATS[options]) for _ in range(rounds))
    assert 0 < survivors(contents, repair=True, **dict(word.split("=") for word in options.split())) < rounds


def test_packed(little_memory):
    rng, archive = random.Random(0), io.BytesIO()
    scipy.sparse.save_npz(archive, scipy.sparse.eye(3, k=1, format="csr"), compressed=False)
    originals = [archive.getvalue(), gzip.compress(TEXTS[0], mtime=0)]
    assert 0 < survivors(damaged(rng, originals) for _ in range(ROUNDS // 2)) < ROUNDS // 2


def test_metis_agrees_with_a_naive_reader():
    """Random small lists: accepted exactly when they are symmetric, and then read as they stand."""
    rng, accepted = random.Random(0), 0
    for _ in range(ROUNDS):
        n = rng.randint(1, 4)
        rows = [rng.choices(range(1, n + 1), k=rng.randint(0, 3)) for _ in range(n)]
        arcs = {(v, u - 1) for v, row in enumerate(rows) for u in row if u - 1 != v}
        path = save(
            f"{n} {len(arcs) // 2}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows), "g.graph"
        )
        if arcs == {(u, v) for v, u in arcs}:
            assert edges(read_with_warnings(path)[0]) == {(v, u) for v, u in arcs if v < u}
            accepted += 1
        else:
            with pytest.raises(kahipy.InputError, match="--repair"):
                kahipy.read_graph(path)
    assert 0 < accepted < ROUNDS


def test_labels_and_coordinates():
    rng, accepted = random.Random(0), 0
    graphs = [
        kahipy.Graph.from_edges([], 3),
        kahipy.read_graph(save("a,b c\nb c,d\n")),
        kahipy.Graph.from_edges([]),
    ]
    originals = [
        *(b"0\n2\n1\n", b"a\t0\nb c\t2\nd\t1\n", b"3\n1 0\n2 2\n3 1\n", b"label,name\n0,a\n2,b c\n1,d\n"),
        b"node,label\na,0\n'b c,2\nd,1\n",
        *(b"x,y\n0,0\n1,.5\n2,1\n", b"p aux sp co 3\nv 1 0 0\nv 2 1 1\nv 3 2 0\n"),
        b"%%MatrixMarket matrix array real general\n3 2\n0\n1\n2\n0\n1\n0\n",
    ]
    for _ in range(ROUNDS):
        path, graph = save(damaged(rng, originals)), rng.choice(graphs)
        with suppress(kahipy.InputError):
            labels = read_labels(path, graph, 2).tolist()
            assert len(labels) == graph.n and set(labels) <= {0, 1, 2}
            accepted += 1
        with suppress(kahipy.InputError):
            points = read_coordinates(path, graph)
            assert points.shape == (graph.n, 2) and np.isfinite(points).all()
    assert 0 < accepted < ROUNDS
