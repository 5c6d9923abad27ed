"""Mesh files, against what meshio writes and against small files with each format's quirks."""

import gzip
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import kahipy
from kahipy._adapters.objects import as_graph
from tests.io.support import edges, elements, read, read_with_warnings, save
from tests.io.test_meshes import cliques

MESHES = Path(__file__).parent / "meshes"
POINTS = [[x, y, z] for z in (0.0, 1.5) for y in (0.0, 1.0) for x in (0.0, 1.0, -2.0)]
SURFACE = [("triangle", [[0, 1, 4], [0, 4, 3], [1, 2, 5], [6, 7, 8], [9, 10, 11]])]
POLYGONS = [("quad", [[6, 7, 10, 9]]), *SURFACE, ("quad", [[1, 2, 5, 4]])]
TETS = [("tetra", [[0, 1, 3, 6], [1, 2, 4, 8], [5, 9, 10, 11]])]
SOLIDS = [*TETS, ("hexahedron", [[0, 1, 4, 3, 6, 7, 10, 9]])]
BOTH = ({"binary": False}, {"binary": True})
WRITTEN = [
    *(("g.msh", "gmsh22", SOLIDS + POLYGONS, each) for each in BOTH),
    *(("g.msh", "gmsh", TETS, each) for each in BOTH),
    *(("g.msh", "ansys", SOLIDS, each) for each in BOTH),
    *(("g.vtk", format, POLYGONS + SOLIDS, each) for format in ("vtk42", "vtk") for each in BOTH),
    *(("g.vtu", None, POLYGONS + SOLIDS, {"compression": each}) for each in (None, "zlib", "lzma")),
    ("g.vtu", None, SOLIDS, {"binary": False}),
    *(("g.ply", None, cells, each) for cells in (SURFACE, POLYGONS) for each in BOTH),
    *(("g.f3grid", None, SOLIDS, each) for each in BOTH),
    *(("g.xdmf", None, cells, {"data_format": each}) for cells in (TETS, SOLIDS) for each in ("XML", "HDF")),
    ("g.xdmf", None, SOLIDS, {"data_format": "Binary"}),
    *((f"g.{suffix}", None, SOLIDS, {}) for suffix in ("mesh", "meshb", "inp", "bdf", "dat", "mdpa")),
    *((f"g.{suffix}", None, SOLIDS, {}) for suffix in ("avs", "vol", "post", "su2")),
    *((f"g.{suffix}", None, SOLIDS, {}) for suffix in ("exo", "lb8.ugrid", "r4.ugrid")),
    *((f"g.{suffix}", None, TETS, {}) for suffix in ("xml", "ele", "cgns", "h5m", "med")),
    ("g.bdf", None, SOLIDS, {"point_format": "free", "cell_format": "fixed-large"}),
    ("g.tec", "tecplot", TETS, {}),
    ("g.off", None, SURFACE, {}),
    ("g.obj", None, POLYGONS, {}),
]
# These have neither counts nor an end mark, so some of their starts are sound files.
OPEN_ENDED = (".inp", ".obj", ".post", ".f3grid", ".mdpa", ".mesh", ".vol")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("name", "format", "cells", "options"), WRITTEN)
def test_what_meshio_writes(name, format, cells, options):
    meshio = pytest.importorskip("meshio")
    mesh = meshio.Mesh(POINTS, [(kind, np.array(rows, np.int32)) for kind, rows in cells])
    wanted = [set(row) for _, rows in cells for row in rows]
    assert edges(as_graph(mesh)) == cliques(wanted)
    meshio.write(path := Path(name), mesh, format, **options)
    graph, said = read_with_warnings(path)
    assert (said, elements(graph), edges(graph)) == ("", wanted, cliques(wanted))
    assert graph._mesh.points.tolist() == POINTS
    content = path.read_bytes()
    if content.isascii() and b"\0" not in content:
        for saved in (gzip.compress(content), content.decode().replace("\n", "\r\n").encode("utf-8-sig")):
            assert elements(read(saved, path)) == wanted
    for length in range(1, len(content) - 3, len(content) // 30):
        try:
            graph = read_with_warnings(save(content[:length], path), format="mesh")[0]
        except kahipy.InputError:
            continue
        assert path.suffix in OPEN_ENDED or elements(graph) == wanted, length


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("binary", [False, True])
def test_stl_corners_are_merged(binary):
    pytest.importorskip("meshio").write_points_cells("g.stl", POINTS, SURFACE, binary=binary)
    graph = kahipy.read_graph("g.stl")
    assert (graph.n, graph.m) == (12, 14)
    with pytest.raises(kahipy.InputError, match="cut short"):
        read(Path("g.stl").read_bytes()[:-20], "g.stl")


@pytest.mark.parametrize(
    ("name", "nodes", "edge_count", "element_count"),
    [
        ("abaqus_b33.inp", 5, 4, 4),
        ("abaqus_c3d15.inp", 15, 105, 1),
        ("abaqus_cpe4.inp", 6, 11, 2),
        ("abaqus_include.inp", 6, 11, 2),
        ("abaqus_lower_case.inp", 6, 11, 2),
        ("fluent_quads.msh", 6, 11, 2),
        ("gmsh_parametric.msh", 5, 8, 4),
        ("gmsh_partitioned.msh", 85, 276, 114),
        ("gmsh_periodic.msh", 85, 276, 108),
        ("gmsh_saveall.msh", 5, 8, 12),
        ("medit_one_line_counts.mesh", 4, 5, 2),
        ("nastran_blank_continuation.bdf", 20, 94, 4),
        ("nastran_conrod.bdf", 4, 3, 3),
        ("nastran_rbe2.bdf", 8, 13, 3),
        ("nastran_theta.bdf", 4, 6, 1),
        ("su2_two_zones.su2", 12, 20, 6),
        ("vtu_two_pieces.vtu", 8, 10, 4),
        ("vtu_wedge15.vtu", 15, 105, 1),
    ],
)
def test_quirks(name, nodes, edge_count, element_count):
    graph, said = read_with_warnings(MESHES / name)
    assert (graph.n, len(edges(graph)), len(elements(graph))) == (nodes, edge_count, element_count)
    assert "not join 5 periodic pairs" in said if nodes == 85 else not said


@pytest.mark.parametrize("name", ["nastran_cut_short.bdf", "tetgen_cut_short.ele"])
def test_cut_short(name):
    with pytest.raises(kahipy.InputError, match="cut short"):
        kahipy.read_graph(MESHES / name)


def test_elements_keep_the_order_of_the_file():
    assert list(map(len, elements(kahipy.read_graph(MESHES / "su2_mixed_order.su2")))) == [4] * 4 + [3] * 8


VTK = "# vtk DataFile Version 3.0\n\nASCII\nDATASET "
FIVE_POINTS = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 1 1\n"
FLUENT = "(2 2)\n(12 (0 1 2 0))\n(10 (1 1 4 1 2)(0 0 1 0 1 1 0 1))\n"
FLUENT_FACES = [2, 1, 3, 1, 2, 2, 1, 2, 1, 0, 2, 2, 3, 1, 0, 2, 3, 4, 2, 0, 2, 4, 1, 2, 0]
TECPLOT_ZONE = 'ZONE T="a zone", N=3, E=1, F=FEPOINT, ET=TRIANGLE\n0 0\n1 0\n0 1\n1 2 3\n'


def image(*extents):
    pieces = "".join(f'<Piece Extent="{extent}"/>' for extent in extents)
    return f'<VTKFile type="ImageData"><ImageData>{pieces}</ImageData></VTKFile>'


@pytest.mark.parametrize(
    ("name", "content", "wanted"),
    [
        ("g.vtk", VTK + "STRUCTURED_POINTS\nDIMENSIONS 3 1 2\n", [{0, 1, 3, 4}, {1, 2, 4, 5}]),
        (
            "g.vtk",
            f"{VTK}POLYDATA\nPOINTS 5 float\n{FIVE_POINTS}LINES 1 3\n2 3 4\nPOLYGONS 1 4\n3 0 1 2\n",
            [{3, 4}, {0, 1, 2}],
        ),
        (
            "g.vtk",
            f"{VTK}UNSTRUCTURED_GRID\nPOINTS 5 float\n{FIVE_POINTS}CELLS 1 10\n9 2 3 0 1 4 3 1 0 4\n"
            "CELL_TYPES 1\n42\n",
            [{0, 1, 4}],
        ),
        ("g.vti", image("0 1 0 1 0 0", "0 -1 0 -1 0 -1", "-1 0 0 1 0 0"), [{0, 1, 3, 4}, {1, 2, 4, 5}]),
        ("g.off", f"COFF 5 2 0\n{FIVE_POINTS}4 0 1 2 3 9 9 9\n3 1 2 4\n", [{0, 1, 2, 3}, {1, 2, 4}]),
        ("g.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf -1/1 -2/1 -3/1\nv 1 1 1\nl 1 -1\n", [{0, 1, 2}, {0, 3}]),
        ("g.dat", 'VARIABLES = "X" "Y"\n' + 2 * TECPLOT_ZONE, [{0, 1, 2}, {3, 4, 5}]),
        ("g.tec", "VARIABLES = X\nZONE I=3\n0 1.5D0 nan\n", [{0, 1}, {1, 2}]),
        ("g.mdpa", "Begin Nodes\n7 0 0 0\n5 1 0 0\nEnd Nodes\nBegin Elements E\n1 0 5 7 // x\nEnd", [{0, 1}]),
        ("g.msh", "$NOD\n2\n7 0 0 0\n5 1 0 0\n$ENDNOD\n$ELM\n1\n1 1 0 0 2 5 7\n$ENDELM\n", [{0, 1}]),
        (
            "g.msh",
            FLUENT + f"(13 (3 1 5 2 0)(\n{' '.join(map(str, FLUENT_FACES))}))\n",
            [{0, 1, 2}, {0, 2, 3}],
        ),
        (
            "g.msh",
            f"{FLUENT}(2013 (3 1 5 2 0)(".encode()
            + np.array(FLUENT_FACES, "<i4").tobytes()
            + b")\nEnd of Binary Section 2013)\n",
            [{0, 1, 2}, {0, 2, 3}],
        ),
    ],
)
def test_small_files(name, content, wanted):
    assert elements(read(content, name)) == wanted


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.mesh", "MeshVersionFormatted 2\nDimension 3\nPolygons\n1\n", "'polygons' is not supported"),
        ("g.su2", "NDIME= 2\nNELEM= 1\n22 0 1 2 3 4 5\n", "type 22 are not supported"),
        ("g.off", "OFF\n1000000000000 1 0\n0 0 0\n", "ends after 1 of 1000000000000 lines"),
        ("g.off", f"OFF\n5 1 0\n{FIVE_POINTS}3 0 1 5\n", "node 5 is used, but never defined"),
        ("g.vtu", '<VTKFile type="PUnstructuredGrid"/>', "'PUnstructuredGrid' are not supported"),
        ("g.vtu", '<VTKFile type="PolyData"><PolyData><Piece/></PolyData></VTKFile>', "Points' is missing"),
        ("g.vti", image("0 1 0 1 0 0", "1 2 1 2 0 0"), "do not fill"),
        ("g.vti", image("0 1 0 1 0 0", "2 3 0 1 0 0"), "do not fill"),
        ("g.msh", "$MeshFormat\n3 0 8\n$EndMeshFormat\n", "version 3.0 is not supported"),
        ("g.k", "$ a remark\n*KEYWORD\n*NODE\n1,0,0,0\n", "LS-DYNA"),
        ("g.unv", "    -1\n  2411\n 1 1 1 11\n", "I-DEAS"),
        ("g.msh", FLUENT + "(58 (1 1 1 1)(\n))", "hanging nodes"),
    ],
)
def test_refusals(name, content, message):
    with pytest.raises(kahipy.InputError, match=message):
        read(content, name)


def test_reading_leaves_the_host_alone(monkeypatch):
    def refuse(*args, **options):
        raise AssertionError("the warning filters belong to the host")

    names = ["gmsh_saveall.msh", "vtu_wedge15.vtu", "abaqus_include.inp", "nastran_rbe2.bdf"]
    before = sys.stdout, sys.stderr
    with monkeypatch.context() as patch, ThreadPoolExecutor(4) as pool:
        patch.setattr(warnings, "catch_warnings", refuse)
        sizes = [graph.m for graph in pool.map(kahipy.read_graph, [MESHES / name for name in 10 * names])]
    assert (sizes, sys.stdout, sys.stderr) == (10 * [8, 105, 11, 13], *before)
