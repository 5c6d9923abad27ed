from typing import final

from kahipy._hypergraph.partitioner import Partitioner

@final
class CoarseGroups:
    def __init__(self, partitioner: Partitioner) -> None: ...
