from typing import final

from kahipy._coarsening.matching import Matching

@final
class GlobalPaths(Matching):
    rating: int
