from kahipy._coarsening.clustering import Clustering
from kahipy._coarsening.level import Level
from kahipy._core.random import Random

class Matching(Clustering): ...

def match_chunk(
    matching: Matching, level: Level, max_weight: int, first: int, last: int, rng: Random
) -> tuple[int, int]: ...
