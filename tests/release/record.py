"""Write files/ with a release's kahipy. Copy this folder into that release's built checkout, and run there:

    python -m tests.release.record

The files in the repository come from commit a18f956. Never write them again with later code.
"""

import inspect
import json
import subprocess
import sys
import tempfile

import kahipy
from instances.generators import generate
from instances.metis_file import write_metis
from tests.programs import call
from tests.release import surface
from tests.release.surface import FILES, GRAPH, PROGRAMS

SIDE = 8


def write_files():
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
    write_files()
    (FILES / "surface.json").write_text(json.dumps(describe(), indent=1) + "\n")
