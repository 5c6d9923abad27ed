"""MPS and LP files, and their decompositions as SCIP reads them."""

import gzip
from pathlib import Path

import pytest

import kahipy
from tests.io.support import chain, named_edges, read, read_with_warnings, save
from tests.programs import call

pytest.importorskip("highspy")

ROWS = {"a1": "p q", "a2": "q r", "link": "r s", "b1": "s t", "b2": "t u"}
WITH_BUDGET = ROWS | {"budget": "p q r s t u"}


def lp(rows):
    lines = "".join(f" {name}: {' + '.join(terms.split())} >= 1\n" for name, terms in rows.items())
    return f"\\ a remark\nMinimize\n obj: p + u\nSubject To\n{lines}End\n"


def mps(rows):
    variables = sorted({v for terms in rows.values() for v in terms.split()})
    entries = "".join(f" {v} {name} 1e-10\n" for v in variables for name in rows if v in rows[name].split())
    names = "".join(f" G {name}\n" for name in rows)
    return f"* a remark\nNAME chain\nROWS\n N obj\n{names}COLUMNS\n{entries}RHS\n rhs a1 1\nENDATA\n"


@pytest.mark.parametrize("text", [lp(ROWS), mps(ROWS)])
def test_constraints_or_variables_are_the_nodes(text, capfd):
    for content in (text, gzip.compress(text.replace("\n", "\r\n").encode("utf-16"))):
        assert named_edges(read(content)) == chain(*ROWS)
    assert named_edges(read(text, pattern="ata")) == chain(*"pqrstu")
    with pytest.raises(kahipy.InputError, match="cut short"):
        read(text[:-8])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (mps(ROWS).replace(" q a2 1e-10", " q a2 1 a3 1"), "a3"),
        (lp(ROWS).replace("a2:", ""), "lack a name"),
        (lp(ROWS).replace("p + u", "p + [ 2 p * u + u^2 ] / 2"), "1 product"),
    ],
)
def test_what_is_left_out_is_named(text, message):
    assert message in read_with_warnings(save(text))[1]


def test_lazy_constraints_and_cuts_are_constraints():
    for heading in ("Lazy Constraints", "User Cuts"):
        assert named_edges(read(lp(ROWS).replace(" b1:", f"{heading}\n b1:"))) == chain(*ROWS)
    for heading in ("LAZYCONS", "USERCUTS"):
        assert named_edges(read(mps(ROWS).replace(" G b1", f"{heading}\n G b1"))) == chain(*ROWS)


def test_names_with_indices_as_gurobi_writes_them():
    text = lp({"c[1]": "p x[a,-1]", "c[2]": "x[a,-1] x[a][2]", "c~3": "x[a][2] u"})
    assert named_edges(read(text)) == chain("c[1]", "c[2]", "c~3")
    text = text.replace("p + u", "p +[ x[a,-1]^2 ]/2")
    assert named_edges(read(text, pattern="ata")) == chain("p", "x[a,-1]", "x[a][2]", "u")


def test_refusals():
    with pytest.raises(kahipy.InputError, match="HiGHS cannot read"):
        read(lp(ROWS).replace("End", "SOS\n s1: S1:: p:1 u:2\nEnd"))
    for name, text in (("g.lp", lp(ROWS | {"BLOCKED": "p"})), ("g.csv", "1,2\n2,3\n")):
        done = call("node_separator", save(text, name), "--output_format=dec")
        assert done.returncode == 2 and " dec " in done.stderr and not Path("tmpseparator2").exists()
    for options in ({"dense_limit": 3}, {"dense_limit": 0, "pattern": "aat"}):
        with pytest.raises(kahipy.ArgumentError, match="dense_limit"):
            read("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", **options)


@pytest.mark.parametrize(
    ("rows", "flags", "blocks", "linking", "linking_variables"),
    [
        (ROWS, [], [["a1", "a2"], ["b1", "b2"]], ["link"], 0),
        (WITH_BUDGET, [], [["a1", "a2"], ["b1", "b2"]], ["link", "budget"], 0),
        ({name: f"{terms} z" for name, terms in ROWS.items()}, ["--dense_limit=2"], None, ["link"], 1),
        (WITH_BUDGET, ["--pattern=ata", "--dense_limit=2"], None, ["budget"], 1),
    ],
)
def test_scip_loads_the_decomposition(rows, flags, blocks, linking, linking_variables, capfd):
    flags = [*flags, "--imbalance=0", "--min_block_size=60", "--output_format=dec", "--output_filename=g.dec"]
    done = call("node_separator", save(lp(rows), "g.lp"), *flags)
    assert done.returncode == 0 and ("set aside 1" in done.stderr) == (blocks is None)
    listed, _, master = Path("g.dec").read_text().partition("MASTERCONSS")
    assert master.split() == linking
    assert blocks in (None, sorted(block.split()[1:] for block in listed.split("BLOCK ")[1:]))
    model = pytest.importorskip("pyscipopt").Model()
    model.readProblem("g.lp")
    model.readProblem("g.dec")
    model.free()
    said = capfd.readouterr().out
    assert "with 2 blocks" in said
    assert f"Border has {len(linking)} constraints and {linking_variables} variables" in said
