"""Find graphs by name, and keep their parsed form."""

import hashlib
import lzma
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from instances.generators import FAMILIES, generate
from instances.manifest import SETS, manifest, members
from instances.metis_file import Csr, read_metis

WEIGHTED = "+weights"
LARGEST_WEIGHT = 20


def generated(name: str) -> tuple[str, int] | None:
    """The family and size of a name such as mesh2d-5000 or mesh3d-1e6."""
    match = re.fullmatch(rf"({'|'.join(FAMILIES)})-([1-9]\d*(?:e\d)?)", name)
    return (match[1], int(float(match[2]))) if match else None


def expanded(words: Iterable[str]) -> tuple[str, ...]:
    """Graph names, with each set's name replaced by its members."""
    return tuple(
        dict.fromkeys(name for word in words for name in (members(word) if word in SETS else [word]))
    )


@dataclass(frozen=True)
class Store:
    folders: Sequence[Path]
    cache: Path

    def _file(self, name: str) -> Path | None:
        base = name.removesuffix(WEIGHTED)
        paths = (folder / f"{base}{suffix}" for folder in self.folders for suffix in (".graph", ".graph.xz"))
        return next(filter(Path.exists, paths), None)

    def __contains__(self, name: str) -> bool:
        return bool(self._file(name) or generated(name.removesuffix(WEIGHTED)))

    def _parsed(self, name: str) -> Path:
        """Named after the content that it comes from, so that a changed file or generator is read again."""
        source = self._file(name) or Path(generate.__code__.co_filename)
        digest = hashlib.sha256(source.read_bytes()).hexdigest()[:12]
        return self.cache / f"{name.removesuffix(WEIGHTED)}.{digest}.npz"

    def prepare(self, name: str) -> None:
        """Parse or generate the graph, unless that was done before. Raise ValueError on a faulty file."""
        if (parsed := self._parsed(name)).exists():
            return
        base, file = name.removesuffix(WEIGHTED), self._file(name)
        recipe = None if file else generated(base)
        graph = generate(*recipe).graph if recipe else _read(base, Path(file or name))
        self.cache.mkdir(parents=True, exist_ok=True)
        partial = parsed.with_suffix(f".{os.getpid()}.npz")
        np.savez(partial, *graph)
        partial.replace(parsed)

    def load(self, name: str) -> Csr:
        with np.load(self._parsed(name)) as stored:
            graph = Csr(*stored.values())
        if name.endswith(WEIGHTED):
            weights = np.random.default_rng(0).integers(1, LARGEST_WEIGHT, graph.n, endpoint=True)
            return graph._replace(weights=weights)
        return graph


def _read(name: str, file: Path) -> Csr:
    try:
        graph = read_metis(file)
    except (ValueError, OverflowError, EOFError, lzma.LZMAError) as error:
        raise ValueError(f"{file}: {error}. graphchecker --repair may mend it.") from None
    listed = manifest().get(name)
    if listed and listed.nodes != graph.n:
        raise ValueError(
            f"{file} has {graph.n} nodes, but the manifest's {name} has {listed.nodes}. "
            "Rename it, or it would be compared with another graph's results."
        )
    return graph
