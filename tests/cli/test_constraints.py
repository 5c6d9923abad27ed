import json
from pathlib import Path

import pytest

from tests.evolution import jobs
from tests.programs import call, command

FILES = {
    "path.graph": "7 6\n2\n1 3\n2 4\n3 5\n4 6\n5 7\n6\n",
    "fixed": "node;label\n1;1\n7;0\n",
    "protected": "3\n",
    "costs": "9\n2.5\n0.25\n9\n9\n9\n9\n",
    "weights": "".join(f"{v}\t0.5\n" for v in range(1, 8)),
}
FLAGS = (
    *("path.graph", "--k=2", "--imbalance=10", "--connected", "--fixed_nodes=fixed", "--block_shares=3,1"),
    *("--protected_nodes=protected", "--node_costs=costs", "--node_weights=weights"),
)
BEST = "1\n2\n0\n0\n0\n0\n0\n"
either_program = pytest.mark.parametrize("program", ["node_separator", "distributed_separator"])


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@either_program
def test_the_flags_reach_the_search_and_the_summary(program):
    lines = set(call(program, *FLAGS).stdout.splitlines())
    assert Path("tmpseparator2").read_text() == BEST
    assert {"separator weight 0.5", "separator cost 2.5", "block weights 2.5 0.5", "balance 0.925926"} < lines
    assert {"block limits 2.9 0.9", "weight precision 0.1", "cost precision 0.01"} < lines
    record = json.loads(call(program, *FLAGS, "--json").stdout)
    assert (record["separator_cost"], record["block_limits"], record["cost_precision"]) == (
        2.5,
        [2.9, 0.9],
        0.01,
    )


@either_program
@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        (["--block_shares=1,2,3"], 2, "has 3 shares, but k is 2"),
        (["--block_shares=1:2"], 2, "--block_shares"),
        (["--fixed_nodes=-", "--node_costs=-"], 2, "only one file"),
        (["--output_filename=costs"], 2, "costs is an input"),
        (["--node_costs=missing"], 1, "missing: cannot read"),
        (
            ["--protected_nodes=other"],
            1,
            "block 1 must hold nodes 1 and 2, of weight 1.0, but its limit is 0.9",
        ),
    ],
)
def test_refusals(program, flags, status, message):
    Path("other").write_text("2\n")
    done = call(program, *FLAGS, *flags)
    assert done.returncode == status and message in done.stderr and not Path("tmpseparator2").exists()


def test_the_evaluator_judges_each_constraint():
    Path("good").write_text(BEST)
    done = call("separator_evaluator", *FLAGS, "good")
    assert (done.returncode, done.stderr) == (0, "")
    assert {"connected yes", "fixed_nodes yes", "separator cost 2.5"} < set(done.stdout.splitlines())
    Path("bad").write_text("0\n0\n2\n1\n1\n2\n0\n")
    done = call("separator_evaluator", *FLAGS, "bad", "--json")
    assert done.returncode == 1
    assert json.loads(done.stdout)["constraints"] == dict.fromkeys(
        ["connected", "fixed_nodes", "protected_nodes"], False
    )
    assert [line.removeprefix("error: bad: ") for line in done.stderr.splitlines()] == [
        "not balanced: block 1 weighs 1.0, and the limit is 0.9.",
        "breaks --connected: block 0 has 2 components, and nodes 1 and 7 lie apart.",
        "breaks --fixed_nodes: node 1 is fixed to block 1, but lies in block 0.",
        "breaks --protected_nodes: the separator holds node 3.",
    ]


@jobs.needs_mpi
def test_all_ranks_get_the_constraints_and_fail_together():
    program = jobs.mpirun(2, *command("distributed_separator", *FLAGS, "--generations=2", "--log=log"))
    assert jobs.run(program).returncode == 0 and Path("tmpseparator2").read_text() == BEST
    rows = [line.split(",") for line in Path("log").read_text().splitlines()[1:]]
    assert {row[1] for row in rows} == {"0", "1"} and {row[3] for row in rows} == {"2.5"}
    Path("fixed").write_text("1 0\n4 1\n7 0\n")
    done = jobs.run([*program, "--output_filename=none", "--block_shares=1,1"])
    assert done.returncode == 1 and not Path("none").exists()
    assert ["no separator was found that keeps fixed_nodes" in line for line in jobs.errors(done)] == [True]
