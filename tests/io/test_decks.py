"""Nastran and Abaqus decks."""

from pathlib import Path

import pytest

import kahipy
from tests.io.support import edges, elements, read, read_with_warnings, save
from tests.programs import call

GRIDS = "".join(f"GRID,{tag},,{tag}.,1.5-3,0.\n" for tag in range(11, 23))
NODES = "*Node\n" + "".join(f"{tag}, {tag}., 0.\n" for tag in range(11, 23))
HEXA = set(range(8))


def fixed(*lines, width=8):
    """Each line is its fields between bars."""
    rows = [line.split("|") for line in lines]
    return "".join(
        f"{name:8}" + "".join(f"{field:>{width}}" for field in rest) + "\n" for name, *rest in rows
    )


def deck(cards):
    return f"SOL 101\nCEND\nTITLE = CROD, of all things\nbegin bulk\n{GRIDS}{cards}enddata\nCROD,9,1,11,12\n"


@pytest.mark.parametrize(
    ("cards", "wanted"),
    [
        (fixed("CHEXA|1|1|11|12|13|14|15|16|+A", "$ a remark", "+A|17|18"), [HEXA]),
        (fixed("CHEXA|1|1|11|12|13|14|15|16|+A      ", "CROD|2|1|21|22", "+A|17|18"), [HEXA, {10, 11}]),
        (fixed("CHEXA*|1|1|11|12", "*|13|14|15|16", "*|17|18", width=16), [HEXA]),
        ("chexa,1,1,11,12,13,14,15,16,+\n+,17,18\n", [HEXA]),
        ("CHEXA,1,1,11,12,13,14,15,16,17,18\n", [HEXA]),
        ("CHEXA\t1\t1\t11\t12\t13\t14\t15\t16\n\t17\t18\n", [HEXA]),
        ("CROD 1 1 11 12\nCROD 2,1,12,13\n", [{0, 1}, {1, 2}]),
        ("CTETRA,1,1,11,12,13,14,,16\n,,,19\n", [{0, 1, 2, 3, 5, 8}]),
        ("CBAR,1,1,11,12,13\nCTRIA3,2,1,11,12,13,14\nCONM2,3,15,0,1.\n", [{0, 1}, {0, 1, 2}, {4}]),
        ("CELAS2,1,1.,11,3,99\nCBUSH,2,1,12\n", [{0, 12}, {1}]),
        ("RBE2,1,11,123,12,13,14,15,16\n,17,1.-6\n", [set(range(7))]),
        ("RBE2,1,11,123,12,THRU,15,17\n", [{0, 1, 2, 3, 4, 6}]),
        ("CROD,1,1,11,12,2,1,13,14\nCMASS4,3,1.,97,,4,1.,98,99\n", [{0, 1}, {2, 3}, {12}, {13, 14}]),
        ("RBE3,1,,11,123,1.,12,13,14\n,.5,12,15\n,UM,13,12\n", [{0, 2, 3, 4}]),
        ("RBE1,1,11,12,13,12\n,UM,15,12\n", [{0, 2, 4}]),
        ("CROD,1,1,11,12\n" + fixed("DEQATN|1|F(A,B)=") + "        COS(A,B)\nPLOTEL,5,11,13\n", [{0, 1}]),
    ],
)
def test_nastran_cards(cards, wanted):
    graph = read(deck(cards), "g.bdf")
    assert elements(graph) == wanted and graph._mesh.points[0].tolist() == [11, 0.0015, 0]
    assert elements(read("$\n" * 3000 + GRIDS + cards, "g.dat")) == wanted


def test_equations_join_nodes_but_are_no_elements():
    nastran = deck("CROD,1,1,11,12\nMPC,1,13,1,1.,14,1,-1.\n,,15,1,2.\n")
    abaqus = (
        NODES + "*Element, type=T2D2\n1, 11, 12\n*Equation\n2\n13, 1, 1.,\n14, 1, -1.\n*MPC\nTIE, 13, 15\n"
    )
    for graph in (read(nastran, "g.bdf"), read(abaqus + "PIN, 14, 15\n", "g.inp")):
        assert (elements(graph), edges(graph)) == ([{0, 1}], {(0, 1), (2, 3), (2, 4), (3, 4)})


def test_graphchecker_lists_a_fault_of_an_included_file():
    save("*Element, type=S3\n1, 11, 12\n", "more.inp")
    overlong = "*Element, type=T2D2\n1, 11, 12, 13\n"
    done = call("graphchecker", save(NODES + overlong + "*Include, input=more.inp\n", "g.inp"))
    assert done.returncode == 1 and "more.inp:2: this element" in done.stdout


def test_nastran_includes():
    Path("parts").mkdir()
    save("$ rods\ninclude 'more.blk'\n", "parts/rods.blk")
    save("CROD,1,1,11,12\n", "parts/more.blk")
    assert elements(read(deck("INCLUDE 'parts\\\n    rods.blk' $ remark\n"), "g.bdf")) == [{0, 1}]
    save("\nCROD,1,1,11\n", "parts/more.blk")
    with pytest.raises(kahipy.InputError, match=r"more\.blk:2: this CROD has 1 of its 2 nodes"):
        kahipy.read_graph("g.bdf")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.bdf", deck("CROD,1,1,11,12\nCNEW,2,1,11,13\n"), "'CNEW' seems to be an element.*--repair"),
        ("g.bdf", deck("CROD,1,1,11,12\n").partition("enddata")[0], "no ENDDATA.*--repair"),
        ("g.bdf", deck("CROD,1,1,11,12\n=,*1,=,*1,*1\n"), "replicated"),
        ("g.bdf", deck("CROD,1,1,11,12\nBEGIN SUPER=1\n"), "several parts"),
        ("g.bdf", deck("CROD,1,1,11,23\n"), "node 23 is used, but never defined"),
        ("g.bdf", deck("RBE2,1,11,123,12,THRU,99999999999\n"), "THRU"),
        ("g.bdf", deck("RBE2,1,11,123,12,THRU\n"), "THRU"),
        ("g.bdf", GRIDS + "CTETRA,1,1,11,12,13,14,15,16,+A\n", "announces a continuation.*--repair"),
        ("g.inp", NODES + "*Element, type=COH2D4, offset=2\n1, 11, 12\n", "OFFSET is not supported"),
        ("g.bdf", deck("INCLUDE 'g.bdf'\n"), "includes itself"),
        ("g.bdf", deck("INCLUDE 'gone.bdf'\n"), ":17: cannot find the file 'gone.bdf'"),
        ("g.inp", NODES + "*Element, type=C3D8R\n1, 11, 12, 13\n", "lacks nodes"),
        ("g.inp", NODES + "*Element, type=S3\n1, 11, 12\n2, 11, 12, 13\n", "lacks nodes"),
        ("g.inp", NODES + "*Element, type=S3\n1, 11, 12, 13\n*Elgen\n1, 5\n", "ELGEN is not supported"),
        ("g.inp", "*Part, name=p\n" + NODES + "*Element, type=S3\n1, 11, 12, 13\n", "PART has no end"),
    ],
)
def test_refusals(name, content, message):
    with pytest.raises(kahipy.InputError, match=message):
        read(content, name)


@pytest.mark.parametrize(
    ("name", "content", "named"),
    [
        ("g.bdf", deck("CROD,1,1,11,12\nCWELD,2,1,13,PARTPAT\n"), "nodes of CWELD"),
        ("g.bdf", deck("CROD,1,1,11,12\nBOLT,1,13\n,TOP,14\n,BOTTOM,15\n"), "nodes of BOLT"),
        ("g.bdf", deck("CROD,1,1,11,12\nRBE3D,2,13,14\n"), "nodes of RBE3D"),
        ("g.bdf", deck("CROD,1,1,11,12\nGRID,11,,5.\n"), "node 11 is defined again"),
        ("g.inp", NODES + "*Element, type=T2D2\n1, 11, 12\n*Tie, name=t\na, b\n", "nodes of *TIE"),
        ("g.inp", NODES + "*Element, type=T2D2\n1, 11, 12\n*MPC\nTIE, a, b\n", "*MPC between sets"),
    ],
)
def test_what_is_not_joined_is_named(name, content, named):
    graph, said = read_with_warnings(save(content, name))
    assert (graph.n, edges(graph)) == (12, {(0, 1)}) and named in said


@pytest.mark.parametrize(
    ("lines", "wanted"),
    [
        ("type=C3D8R\n1, 11, 12, 13, 14\n** a remark\n15, 16, 17, 18\n", [HEXA]),
        ("elset=e,\n type=S3\n1, 11, 12, 13,\n2, 12, 13, 14,\n", [{0, 1, 2}, {1, 2, 3}]),
        ("type=S4R5\n1, 11, 12, 13, 14\n", [{0, 1, 2, 3}]),
        ("type=B31\n1, 11, 12, 22\n", [{0, 1}]),
        ("type=U1\n1, 11, 12,\n13\n2, 14, 0, 15\n", [{0, 1, 2}, {3, 4}]),
        ("type=SPRINGA\n1, 11, 12,\n2, 12, 13,\n", [{0, 1}, {1, 2}]),
        ("type=S3, input=rows.txt\n*Element Output\nS\n", [{0, 1, 2}]),
    ],
)
def test_abaqus_elements(lines, wanted):
    save("** of another file\n1, 11, 12, 13\n", "rows.txt")
    assert elements(read(f"{NODES}*Element, {lines}", "g.inp")) == wanted


def test_each_instance_has_its_own_nodes():
    part = "*Part, name=Rod\n*Node\n1, 0.\n2, 1.\n*Element, type=T2D2\n1, 1, 2\n*End Part\n"
    instances = "*Instance, name=a, part=rod\n*End Instance\n*Instance, name=b, part=rod\n5., 0., 0.\n"
    spring = "*End Instance\n*Node\n1, 9.\n*Element, type=SPRINGA\n1, a.2, B.1\n2, b.2, 1\n"
    graph = read(f"{part}*Assembly, name=all\n{instances}{spring}*End Assembly\n", "g.inp")
    assert elements(graph) == [{0, 1}, {2, 3}, {1, 2}, {3, 4}]
    assert graph._mesh.points[:, 0].tolist() == [0, 1, 5, 6, 9]
