"""Choose graphs by name, and hand each tool the form that it reads."""

import re
import subprocess
from functools import cached_property
from pathlib import Path

import click
import numpy as np

from instances.generators import FAMILIES, generate
from instances.manifest import SETS, manifest, members
from instances.metis_file import Csr, from_edges, read_metis, write_metis

WEIGHTED = "+weights"
LARGEST_WEIGHT = 20
TINY = "tiny"


def generated(name: str) -> tuple[str, int] | None:
    """The family and size of a name such as mesh2d-5000 or mesh3d-1e6."""
    match = re.fullmatch(rf"({'|'.join(FAMILIES)})-([1-9]\d*(?:e\d)?)", name)
    return (match[1], int(float(match[2]))) if match else None


def select(words: tuple[str, ...], folder: Path) -> list[str]:
    """Resolve graph names, set names and `all`. A set's missing graphs are skipped with a note."""
    on_disk = sorted(path.stem for path in folder.glob("*.graph"))
    remedy = "Run `make instances`, or name a folder with INSTANCES= or --instances."
    names = []
    for word in words:
        base = word.removesuffix(WEIGHTED)
        if base == "all":
            found = on_disk
        elif base in SETS:
            found = [name for name in members(base) if name in on_disk]
            if missing := [name for name in members(base) if name not in on_disk]:
                click.echo(f"Skipping what is not in {folder}: {', '.join(missing)}.", err=True)
        elif base in on_disk or generated(base):
            found = [base]
        else:
            raise click.ClickException(f"There is no {base}.graph in {folder}. {remedy}")
        names += [name + word[len(base) :] for name in found]
    if not names:
        raise click.ClickException(f"None of the graphs is in {folder}. {remedy}")
    return list(dict.fromkeys(names))


class Workspace:
    """One graph in a scratch folder. Each form is made when first asked for, outside every timer."""

    def __init__(self, name: str, folder: Path, scratch: Path) -> None:
        self.name = name
        self.scratch = scratch
        self._base = name.removesuffix(WEIGHTED)
        self._file = folder / f"{self._base}.graph"

    @cached_property
    def graph(self) -> Csr:
        if self._base == TINY:
            graph = from_edges(5, np.arange(4), np.arange(1, 5))
        elif recipe := generated(self._base):
            graph = generate(*recipe).graph
        else:
            graph = self._read()
        if self.name != self._base:
            weights = np.random.default_rng(0).integers(1, LARGEST_WEIGHT, graph.n, endpoint=True)
            graph = graph._replace(weights=weights)
        return graph

    def _read(self) -> Csr:
        try:
            graph = read_metis(self._file)
        except (OSError, ValueError, OverflowError) as error:
            raise click.ClickException(f"{self._file}: {error}. graphchecker --repair may mend it.") from None
        listed = manifest().get(self._base)
        if listed and listed.nodes != graph.n:
            raise click.ClickException(
                f"{self._file} has {graph.n} nodes, but the manifest's {listed.name} has {listed.nodes}. "
                "Rename it, or it would be compared with another graph's published results."
            )
        return graph

    @cached_property
    def metis_file(self) -> Path:
        if self.name == self._base != TINY and not generated(self.name):
            return self._file.resolve()
        path = self.scratch / "input.graph"
        write_metis(path, self.graph)
        return path

    @cached_property
    def scotch_file(self) -> Path:
        path = self.scratch / "input.grf"
        subprocess.run(["gcv", "-ic", self.metis_file, path], check=True, capture_output=True)
        return path

    @cached_property
    def arrays_file(self) -> Path:
        """32-bit arrays, as the peers' libraries take them."""
        if max(self.graph.weights.sum(), 2 * self.graph.m) >= 2**31:
            raise ValueError("the graph does not fit the library's 32-bit integers")
        path = self.scratch / "input.npz"
        xadj, adjncy, weights = (array.astype(np.int32) for array in self.graph)
        np.savez(path, xadj, adjncy, weights)
        return path
