import csv
import io
import random
import re

import networkx
import pytest

import kahipy
from tests.io.support import INPUTS, chain, named_edges, read, read_with_warnings, save

NUMBERS = chain(10, 200, 35, 7)
NAMES = chain("Ann", "Bob", "Cy", "Di")


def test_a_spreadsheet_with_title_and_decimal_commas():
    graph = read((INPUTS / "edges_semicolon.csv").read_bytes(), "edges.csv")
    assert graph.names == ("Süd", "Mitte", "Nord", "Ost") and named_edges(graph) == chain(*graph.names)


@pytest.mark.parametrize(
    "content",
    [
        "10 200\n200 35\n35 7\n",
        "# FromNodeId\tToNodeId\n10\t200\n200\t10\n200 35\n35  7 # last\n",
        "10 200 1,5\n200 35 2,5\n35 7 0,5\n",
        "10 200\t0.5\n200 35\t1\n35 7\t2\n",
        "10, 200\n200, 35\n35, 7\n",
        "10|200\n200|35\n35|7\n",
        '"10";"200";\n;;\n"200";"35";\n"35";"7"\n',
        "sep=;\nx;y\n10;200\n200;35\n35;7\n",
        "10,200.0\n200,35.0\n3.500000000000000000e+01,7e+00\n",
        "Roads of 2024\nexported today\n\nhere there\n10 200\n200 35\n35 7\n",
        "Roads,,\nweight,Target,Source\n1,10,200\n1,200,35\n1,35,7\n",
        ",a,b\n0,10,200\n1,200,35\n2,35,7\n",
        ",0,1,\n0,10,200,\n4,200,35,\n2,35,7,\n",
        ",0,1\n0,10,200\n1,200,35\n2,35,7\n",
        "#,from,to\n1,10,200\n2,200,35\n3,35,7\n",
        '"from" "to"\n"1" 10 200\n"2" 200 35\n"3" 35 7\n',
        ",10,,200\n,200,,35\n,35,,7\n",
        "u,v\n10,200\nu,v\n200,35\n35,7\n",
    ],
)
def test_numbered_nodes(content):
    graph = read(content)
    assert named_edges(graph) == NUMBERS and graph.names == (7, 10, 35, 200)


@pytest.mark.parametrize(
    "content",
    [
        "Ann Bob\nBob Cy\nCy Di\n",
        "Ann Bob 1,5\nBob Cy 2,5\nCy Di 0,5\n",
        "Ann Bob {'a': 1, 'b': 2}\nBob Cy {}\nCy Di {'a': 1, 'b': 2}\n",
        "Ann , Bob\nBob , Cy\nCy , Di\n",
        "node_1,node_2\nAnn,Bob\nBob,Cy\nCy,Di\n",
        "wer;wen;Jahre\nAnn;Bob;1\nBob;Cy;2,5\nCy;Di;3\n",
        "node1,node2,start,end\nAnn,Bob,1,2\nBob,Cy,1,2\nCy,Di,1,2\n",
        "id,bus0,bus1,shape\n1,Ann,Bob,'(0 0, 1 1)'\n2,Bob,Cy,'(1 1, 2 2, 3 3)'\n3,Cy,Di,'(3 3, 4 4)'\n",
        "Ann,Bob,NA\nBob,Cy,1\nCy,Di,2\n",
        "Ann,Bob,x;y\nBob,Cy,x;z\nCy,Di,y;z\n",
        "Our friends\t\nAnn\tBob\nBob\tCy\nCy\tDi\n",
        'source,target,note\nAnn,Bob,"two\nlines"\nBob,Cy\nCy,Di,5" nail\n',
    ],
)
def test_named_nodes(content):
    graph = read(content)
    assert named_edges(graph) == NAMES and graph.names == ("Ann", "Bob", "Cy", "Di")


@pytest.mark.parametrize(
    "names",
    [
        ("node1", "node2", "node3"),
        ("u", "v", "w"),
        ("source", "sink", "pump", "source"),
        ("City A", "City B", "City C"),
        ("00501", "01001", "10001"),
        ("NA", "ZA", "BW"),
        ("c", "p", "a"),
        (-5, 0, 2**64, 10**17),
    ],
)
def test_names_that_look_like_something_else(names):
    text = "".join(f"{names[i]},{names[i + 1]}\n" for i in range(len(names) - 1))
    assert named_edges(read(text)) == chain(*names)


def test_named_edges_above_numbered_ones_are_no_heading():
    assert named_edges(read("a,b\nb,c\n1,2\n")) == chain("a", "b", "c") | chain("1", "2")


def test_spellings_of_one_name():
    assert read("Zoë B,x\nZoe\u0308\u00a0B,y\n").names == ("Zoë B", "x", "y")


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_whatever_the_csv_module_writes(delimiter, quoting):
    rng = random.Random(0)
    for _ in range(25):
        names = sorted({"x" + "".join(rng.choices('ab,;\t" é|\n', k=3)) + "y" for _ in range(8)})
        rng.shuffle(names)
        text = io.StringIO()
        rows = [("source", "target"), *(names[i : i + 2] for i in range(len(names) - 1))]
        csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
        assert named_edges(read(text.getvalue(), "g.csv")) == chain(*names)


def test_tabs_inside_names_do_not_outvote_the_header():
    text = "source,target\na\tb,c\td\nc\td,e\tf\ne\tf,g\th\n"
    assert named_edges(read(text, "g.csv")) == chain("a\tb", "c\td", "e\tf", "g\th")


def test_whatever_networkx_writes():
    network = networkx.les_miserables_graph()
    for write in (networkx.write_edgelist, networkx.write_weighted_edgelist):
        write(network, "g.txt")
        assert named_edges(kahipy.read_graph("g.txt")) == set(map(frozenset, network.edges))


@pytest.mark.parametrize(
    ("content", "edges", "warning"),
    [
        ("wer,wen\nAnn,Bob\nBob,Cy\n", 3, ":1: 'wer' and 'wen' occur on no other line"),
        ("gene1,gene2\nAnn,Bob\nBob,Cy\n", 2, "taken as a header"),
        ("Street links\n\nAnn Bob\nBob Cy\n", 2, "'Street links' is taken as a title"),
        ("who,whom,start,end\na,b,1,2\nb,c,1,3\n", 2, "'who' and 'whom' are taken.*'start' and 'end' do not"),
        ("Eve\nAnn Bob\nBob Cy\n", 2, "'Eve' is taken as a title"),
        ("from,to\n-,-\n1,2\n2,3\n", 2, ":2: .*part of the header"),
        ("1 2\n2 3\n3 1O\n", 3, ":3: '1O' stands among numbers"),
        ("Ann,Bob\nBob,Cy\nCy,ANN\n", 3, ":3: 'ANN' also occurs in other letter case"),
        ("link,a,b\n-,-,-\n21,1,2\n22,2,3\n23,3,1\n", 3, ":2: .*part of the header"),
        ("7,1\n1,007\n", 2, "leading zeros"),
        ("a,#b\n#b,c\n", 1, "line 2, which starts alike"),
        ("Süd,Ost\nOst,Nord\n".encode("cp1252"), 2, "not in UTF-8.*'Süd'"),
        ("1 2\n2 2\n1 2\n", 1, ":3: the edge repeats"),
    ],
)
def test_doubts_are_voiced(content, edges, warning):
    graph, said = read_with_warnings(save(content))
    assert graph.m == edges and re.search(warning, said)


@pytest.mark.parametrize(
    ("content", "message", "n", "m"),
    [
        ("4 3\n1 2\n2 3\n2 4\n", ":1: the line could be the numbers of nodes and edges", 4, 3),
        ("4 4 3\n1 2\n2 3\n3 4\n", ":1: the line could be the numbers", 4, 3),
        ("5 4\n1 2\n2 3\n3 4\n4 1\n1 3\n", ":1: the line could be the numbers", 4, 5),
        ("a,b\nb,c\nd,\n", ":3: the line names only one node", 4, 2),
        ("1 2\n2 3\n3 4\n5", ":4: the line names only one node", 5, 3),
        ("a b\nb New York\nb c\n", ":2: the lines differ in their number of fields", 4, 3),
        ("1,2\n2,NA\n2,3\nNA,5\n", ":2: 'NA' marks a missing value", 3, 2),
        ("a,b\n#N/A,b\nb,c\n", ":2: '#N/A' marks a missing value", 3, 2),
    ],
)
def test_repairs(content, message, n, m):
    with pytest.raises(kahipy.InputError, match=message):
        read(content, "g.txt")
    graph, said = read_with_warnings("g.txt", repair=True)
    assert (graph.n, graph.m) == (n, m) and "--repair made" in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to\n", "no edges"),
        ("Lines\nname,bus0,bus1\n", "no edges"),
        ("a,b\nb,c\n---\nc,d\n", "sections"),
        ("1\n2\n3\n", "no line holds two nodes"),
        ('a,b\n"b,c\nc,d\n', ":2: a quotation mark is never closed"),
        ("0,1,0\n1,0,1\n0,1,0\n", "adjacency matrix"),
        ("V1,V2,V3\n0,1,0\n1,0,1\n0,1,0\n", "adjacency matrix"),
        ("x,y,z,w\n0,2,0,3\n2,0,5,0\n0,5,0,4\n3,0,4,0\n", "adjacency matrix"),
        ("0,1,2,3\n0,2,0,3\n2,0,5,0\n0,5,0,4\n3,0,4,0\n", "adjacency matrix"),
        (",a,b,c\na,0,2,0\nb,2,0,5\nc,0,5,0\n", "adjacency matrix"),
    ],
)
def test_faults_without_remedy(content, message):
    with pytest.raises(kahipy.InputError, match=message):
        read(content, "g.csv", repair=True)
