"""What holds for every format: encodings, packing, standard input, detection and limits."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

import kahipy
from tests.io.support import PATH_EDGES, PATH_FILES, edges, read
from tests.programs import run


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


SAVED_AS = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")
    },
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "crcrlf": lambda text: text.replace("\n", "\r\r\n").encode(),
    "code page": lambda text: text.replace("path", "café").encode("cp1252"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "padded": lambda text: ("  " + text.replace("\n", " \n  ")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "empty lines around": lambda text: f"\n{text}\n\n\x1a".encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": lambda text: zipped({"folder/graph": text, "README.txt": "hello", "__MACOSX/._graph": ""}),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_the_way_of_saving_makes_no_difference(way):
    for name, text in PATH_FILES.items():
        assert edges(read(SAVED_AS[way](text), name)) == PATH_EDGES, name
        assert edges(read(SAVED_AS[way](text), "nameless")) == PATH_EDGES, name


def test_a_suitesparse_archive():
    with tarfile.open("path.tar.gz", "w:gz") as archive:
        for name, text in (("path/path_b.mtx", b"1"), ("path/path.mtx", PATH_FILES["g.mtx"].encode())):
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text))
    assert edges(kahipy.read_graph("path.tar.gz")) == PATH_EDGES


def test_standard_input():
    done = run("graphchecker", "-", input=gzip.compress(PATH_FILES["g.mtx"].encode()), text=False)
    assert b"<stdin>: 4 nodes, 3 edges" in done.stdout


def test_two_readings_are_not_guessed():
    triangle = "3 3\n2 3\n1 3\n1 2\n"
    with pytest.raises(kahipy.InputError, match="both as a METIS graph and as an edge list"):
        read(triangle, "g.txt")
    assert read(triangle, "g.txt", format="metis").names is None
    assert read(gzip.compress(triangle.encode()), "G.GRAPH.gz").m == 3
    with pytest.warns(kahipy.KahipyWarning, match="self-loop"):
        assert list(kahipy.read_graph("g.txt", format="edgelist").names) == [1, 2, 3]


@pytest.mark.parametrize(
    ("text", "nodes"),
    [("2 1\n3 2\n4 3\n5 4\n", 5), ("5 3\n3 2\n2 1\n", 4), ("3 4\n2 3\n1 4\n1 5\n", 5)],
    ids=["too many lines", "too few lines", "no such neighbours"],
)
def test_detection_does_not_diagnose_a_format_that_it_rules_out(monkeypatch, text, nodes):
    """The diagnosis of a faulty METIS file parses every word again, and detection shows it to nobody."""
    diagnosed = []
    monkeypatch.setattr(
        "kahipy._formats.metis.lookalikes.refuse_lookalikes", lambda *arguments: diagnosed.append(arguments)
    )
    assert read(text, "g.txt").n == nodes
    assert not diagnosed


def test_content_beats_a_misleading_name():
    assert edges(read(PATH_FILES["g.graph"], "g.csv")) == PATH_EDGES
    assert (
        edges(read(PATH_FILES["g.mtx"], "g.graph")) == edges(read(PATH_FILES["g.gr"], "g.csv")) == PATH_EDGES
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"2 1\n2\n1\n")[:-6], "cannot unpack.*cut short"),
        (b"\x28\xb5\x2f\xfd....", "zstd -dc"),
        (zipped({"a.txt": "1 2", "b.txt": "3 4"}), "holds 2 files"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}), "Save it as CSV"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "binary"),
        ("1 2\n".encode("utf-16")[:-1], "UTF-16"),
        (b" \n\n", "empty"),
        (b"<!DOCTYPE html>\n<title>Not found</title>\n", "HTML"),
        (b'{"nodes": [], "links": []}', "JSON"),
        (b"digraph G {\n a -> b\n}\n", "DOT"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_hold_no_graph(content, message):
    with pytest.raises(kahipy.InputError, match=f"^input.*{message}"):
        read(content)


@pytest.mark.parametrize(("path", "message"), [("missing", "No such file"), (".", "Is a directory")])
def test_paths_that_are_no_files(path, message):
    with pytest.raises(kahipy.InputError, match=message):
        kahipy.read_graph(path)


def test_wrong_arguments():
    with pytest.raises(kahipy.ArgumentError, match="metis, mtx"):
        kahipy.read_graph("missing", format="excel")
    with pytest.raises(kahipy.ArgumentError, match="path"):
        kahipy.read_graph(0)
    with pytest.raises(kahipy.InputError, match="not a scipy"):
        read("1 2\n", format="npz")


@pytest.mark.parametrize(
    "content",
    [
        b"100000 1\n2\n1\n",
        b"%%MatrixMarket matrix coordinate pattern general\n100000 100000 1\n1 2\n",
        b"p tw 100000 1\n1 2\n",
        gzip.compress(b"1 2\n" * 10**5),
    ],
    ids=["metis", "mtx", "pace", "gzip"],
)
def test_more_than_the_memory_holds(content, little_memory):
    with pytest.raises(kahipy.InputError, match=r"^input.*of memory"):
        read(content)
