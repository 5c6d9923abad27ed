"""What one run computes."""

from dataclasses import dataclass, fields

PRESETS = ("fast", "eco", "strong")
# node_separator with this preset; "simple" is --algorithm=simple.
SEQUENTIAL = (*PRESETS, "paper", "simple")
# distributed_separator's algorithms, from the paper's best to its worst.
ALGORITHMS = ("advevo", "advreps", "simpleevo", "simplereps")
KAHIP = ("kahip-fast", "kahip-eco", "kahip-strong")
PEERS = ("metis", "scotch", *KAHIP)
OUR_PARTITIONER, KAFFPA = "edges", "kaffpa"
# A preset without one of its refiners.
ABLATION = "ablation"
# A whole node_separator process on a tiny graph, and the imports that it is compared with.
STARTUP, IMPORTS = "startup", "imports"
# node_ordering, with the preset of each name, and its peers.
ORDERING_PRESETS = {f"order-{preset}": preset for preset in PRESETS}
ORDERING_PEERS = NDMETIS, GORD, KAHIP_ORDERING = "ndmetis", "gord", "kahip-ordering"

PAPER_IMBALANCE = 3.0
PAPER_KS = (2, 4, 8, 16, 32, 64)
PEER_KS = (2, 8, 64)
LARGE_KS = (16, 64)
# The --min_block_size of the constrained runs, in percent.
LEVEL_BLOCKS = 40.0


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
    without: str = ""  # the refiner that an ablation leaves out
    # The rest is for distributed_separator. Copies are independent jobs that run at the same time.
    ranks: int = 1
    time_limit: float = 0
    copies: int = 1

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
