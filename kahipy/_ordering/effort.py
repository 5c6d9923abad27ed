"""How much search pays, if an order is to serve a number of factorisations.

Nothing here reads a clock, so the seed still fixes the result. A *stake* is the expected time of all
factorisations, in units of the time that `fast` takes to order the graph.
"""

from typing import NamedTuple

import numpy as np

from kahipy._ordering.elimination import Elimination
from kahipy._ordering.presets import FILL_ECO, FILL_FAST, FILL_STRONG, OrderingPreset

# In operations of a supernodal Cholesky factorisation on one core: the time to assemble a nonzero of the
# factor, and the time that `fast` spends on an arc and on a node.
NONZERO = 600
ARC, NODE = 11_000, 88_000
# With n rows and a first separator of s, a factor has about this many times s sqrt(n) nonzeros and
# s^2 sqrt(n) operations: within a factor of three on meshes, roads and linear programs.
NONZEROS_EXPECTED, OPERATIONS_EXPECTED = 50, 40
MOST_FACTORIZATIONS = 10**12  # more change nothing


class Rung(NamedTuple):
    preset: OrderingPreset
    search: float  # its time, and that of a factorisation in its order, as multiples of those of `fast`
    factorisation: float


def _shallow(leaf_share: float) -> OrderingPreset:
    return FILL_FAST._replace(leaf_share=leaf_share, revisions=(), rival_rules=())


LADDER = (
    Rung(_shallow(1 / 10), 0.57, 1.15),
    Rung(_shallow(1 / 40), 0.68, 1.05),
    Rung(FILL_FAST, 1, 1),
    Rung(FILL_ECO, 2.4, 0.9),
    Rung(FILL_STRONG, 16, 0.85),
)
# The stakes from which a single separator deserves a preset of `node_separator`.
SEPARATOR_STAKES = {"fast": 0, "eco": 10, "strong": 300}


class Effort(NamedTuple):
    factorizations: int
    nodes: int
    edges: int
    unit: int = 1  # the rows that a weight of 1 stands for

    def expected_stake(self, separator: float, weight: float) -> float:
        """Judged by the weights of the first separator and of the graph."""
        nonzeros = min(NONZEROS_EXPECTED * separator * weight**0.5, weight**2 / 2) + self.edges
        return self._stake(nonzeros, min(OPERATIONS_EXPECTED * separator**2 * weight**0.5, weight**3 / 3))

    def stake(self, elimination: Elimination) -> float:
        nonzeros = elimination.column_array()["cost"]
        weights = elimination.graph.arrays()[2][: elimination.free]
        return self._stake(float(nonzeros.sum()), float(np.sum(nonzeros * nonzeros / weights)))

    def _stake(self, nonzeros: float, operations: float) -> float:
        factorisation = self.unit**2 * (NONZERO * nonzeros + self.unit * operations)
        search = 2 * ARC * self.edges + NODE * self.nodes + 1
        return min(self.factorizations, MOST_FACTORIZATIONS) * factorisation / search


def first_rung(stake: float) -> Rung:
    return min(LADDER, key=lambda rung: rung.search + stake * rung.factorisation)


def next_rung(done: Rung, stake: float) -> Rung | None:
    """The one that is worth most after this one has left that stake, if any is worth its search."""
    rung = first_rung(stake / done.factorisation)
    return rung if stake * (1 - rung.factorisation / done.factorisation) > rung.search else None


def separator_preset(stake: float) -> str:
    return [name for name, least in SEPARATOR_STAKES.items() if stake >= least][-1]
