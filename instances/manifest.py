"""The benchmark graphs and the results published for them; README.md in this folder gives the sources."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent
DOWNLOADS = FOLDER / "graphs"
SETS = ("table", "tuning", "rest", "other", "field", "scale", "ordering")


class Instance(NamedTuple):
    name: str
    nodes: int
    archive: str
    matrix: str  # group/name in the SuiteSparse Matrix Collection, if it is there
    tuning: bool
    set: str
    best_height: int = 0  # of an elimination tree in PACE 2020


def _rows(name: str) -> list[dict[str, str]]:
    with (FOLDER / name).open(newline="") as stream:
        return list(csv.DictReader(stream))


@cache
def manifest() -> dict[str, Instance]:
    return {
        row["name"]: Instance(
            row["name"],
            int(row["nodes"]),
            row["archive"],
            row["matrix"],
            row["tuning"] == "yes",
            row["set"],
            int(row["best_height"] or 0),
        )
        for row in _rows("manifest.csv")
    }


def members(*sets: str) -> list[str]:
    """The names of the graphs in these sets."""
    return [instance.name for instance in manifest().values() if instance.set in sets]


@cache
def published(column: str = "advevo_min") -> dict[tuple[str, int], float]:
    """One column of the published results, by graph and k."""
    return {(row["graph"], int(row["k"])): int(row[column]) for row in _rows("published_results.csv")}


@cache
def reference() -> dict[tuple[str, int], float]:
    """The yardstick of the field set, by graph and k."""
    return {(row["graph"], int(row["k"])): int(row["reference"]) for row in _rows("reference.csv")}
