"""What one run computes."""

from dataclasses import dataclass, fields

PRESETS = ("fast", "eco", "strong")
# node_separator with this preset; "simple" is --algorithm=simple.
SEQUENTIAL = (*PRESETS, "paper", "simple")
# distributed_separator's algorithms, from the paper's best to its worst.
ALGORITHMS = ("advevo", "advreps", "simpleevo", "simplereps")
LINEAGE = "lineage"  # advevo without its race
KAHIP = ("kahip-fast", "kahip-eco", "kahip-strong")
PEERS = ("metis", "scotch", *KAHIP, "mtkahypar")
KAMINPAR = "kaminpar"  # only its gain from threads is compared
# A preset without one of its refiners or moves.
ABLATION = "ablation"
# node_ordering with each preset, and its peer.
ORDERINGS = tuple(f"order-{preset}" for preset in PRESETS)
NDMETIS = "ndmetis"
OURS = (*SEQUENTIAL, *ALGORITHMS, LINEAGE, ABLATION, *ORDERINGS)

PAPER_IMBALANCE = 3.0


@dataclass(frozen=True)
class Case:
    """Results files store these fields by name: never rename one, and give a new one a default."""

    tool: str
    graph: str
    k: int
    seed: int
    imbalance: float = PAPER_IMBALANCE  # percent
    min_block_size: float = 0  # percent
    threads: int = 1
    preset: str = ""  # where the tool's name is not the preset
    without: str = ""  # the part that an ablation leaves out
    ranks: int = 1
    time_limit: float = 0
    copies: int = 1  # independent jobs whose counts were added up; only older files have more than one
    objective: str = "fill"  # of an ordering
    alone: bool = False  # no other job may run, although this one takes a single core

    @property
    def needs_the_machine(self) -> bool:
        return self.alone or self.threads * self.ranks > 1

    def settings(self) -> list[str]:
        """The seed and whatever differs from its default, as name=value."""
        values = ((field, getattr(self, field.name)) for field in fields(self)[3:])
        return [
            f"{field.name}={value:g}" if isinstance(value, float) else f"{field.name}={value}"
            for field, value in values
            if value != field.default
        ]

    def __str__(self) -> str:
        return " ".join([self.graph, f"k={self.k}", self.tool, *self.settings()])
