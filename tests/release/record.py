"""Record a release with its own kahipy. Copy this folder into that release's built checkout, and run there:

    python -m tests.release.record COMMIT

Each release records its surface, and the kinds of file that it was the first to write. Never write
them again with later code.
"""

import inspect
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import kahipy
from instances.generators import generate
from instances.metis_file import write_metis
from tests.programs import call
from tests.release import surface
from tests.release.surface import FILES, GRAPH, PROGRAMS, RELEASES

SIDE = 8


def write_first_files(_):
    graph = generate("mesh2d", SIDE**2).graph
    write_metis(GRAPH, graph)
    (FILES / "grid.partition").write_text("0\n" * (graph.n // 2) + "1\n" * (graph.n // 2))
    named = FILES / "named.csv"
    named.write_text("from,to\nSüd,Ost\nSüd,Mitte\nOst,Mitte\nMitte,Nord 1\nMitte,007\nNord 1,007\n", "utf-8")
    evolve = ("--k=4", "--generations=3", "--threads=1", f"--log={FILES / 'grid.log.csv'}")
    for output, program, *words in [
        ("grid.separator", "distributed_separator", GRAPH, *evolve),
        ("named.separator", "node_separator", named),
        ("grid.ordering", "node_ordering", GRAPH),
        ("grid.iperm", "node_ordering", GRAPH, "--output_format=metis"),
    ]:
        call(program, *words, f"--output_filename={FILES / output}").check_returncode()
    cases = [f"--graphs=mesh2d-{SIDE**2}", f"--results={FILES / 'results.jsonl'}"]
    for suite in [
        ("peers", "--k=4", "--tools=fast,metis,scotch", "--seeds=1", "--peer-seeds=1"),
        ("tables", "--k=4", "--time=0.2"),
        ("cuts", "--k=2"),
        ("ordering",),
    ]:
        subprocess.run([sys.executable, "-m", "benchmarks", *suite, *cases], check=True)


def write_second_files(folder):
    mesh = folder / "strip.mesh"
    mesh.write_text("6\n1 2 6\n1 6 5\n2 3 7\n2 7 6\n3 4 8\n3 8 7\n")
    tree = f"--tree_filename={folder / 'grid.tree'}"
    for output, program, *words in [
        ("grid.csv", "node_separator", GRAPH, "--k=4", "--imbalance=3", "--output_format=csv"),
        ("named.csv", "node_separator", FILES / "named.csv", "--imbalance=3", "--output_format=csv"),
        ("strip.separator", "node_separator", mesh),
        ("strip.epart", "node_separator", mesh, "--output_format=epart"),
        ("grid.pace", "node_ordering", GRAPH, "--output_format=pace"),
        ("grid.ordering", "node_ordering", GRAPH, tree),
    ]:
        call(program, *words, f"--output_filename={folder / output}").check_returncode()
    suite = ("quick", f"--graphs=mesh2d-{SIDE**2}", "--k=4", "--tools=fast,eco")
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "results.jsonl")
        subprocess.run(
            [sys.executable, "-m", "benchmarks", "run", *suite, f"--results={results}"], check=True
        )
        (folder / results.name).write_bytes(results.read_bytes())


def working_prefixes(program):
    words = {flag[:end] for flag in surface.flags(program) for end in range(3, len(flag) + 1)}
    meanings = {
        word: surface.meaning(program, word) for word in sorted(words, key=lambda word: (len(word), word))
    }
    return {
        flag: " ".join(word for word, meant in meanings.items() if flag in meant)
        for flag in surface.flags(program)
    }


def describe():
    objects = surface.public_objects()
    with tempfile.TemporaryDirectory() as folder:
        keys = {program: surface.json_types(program, f"{folder}/out") for program in surface.JSON_COMMANDS}
    return {
        "names": {name: surface.kind_of(each) for name, each in objects.items()},
        "parameters": {
            name: surface.parameters(each) for name, each in objects.items() if inspect.isroutine(each)
        },
        "flags": {program: surface.flags(program) for program in PROGRAMS},
        "prefixes": {program: working_prefixes(program) for program in PROGRAMS},
        "json": keys,
        "factor_nonzeros": kahipy.node_ordering(GRAPH).factor_nonzeros,
    }


if __name__ == "__main__":
    folder = RELEASES[sys.argv[1]]
    folder.mkdir(exist_ok=True)
    {"a18f956": write_first_files, "5e812af": write_second_files}[sys.argv[1]](folder)
    (folder / "surface.json").write_text(json.dumps(describe(), indent=1) + "\n")
