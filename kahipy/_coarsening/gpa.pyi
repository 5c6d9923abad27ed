from kahipy._coarsening.matching import Matching

class GlobalPaths(Matching):
    rating: int
